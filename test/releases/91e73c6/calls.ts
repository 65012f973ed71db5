import { closeAllPages, openPage } from 'eipc/testing';
import assert from 'node:assert/strict';
import {
  EipcError,
  registerSchema,
  unregisterSchema,
  type Limits,
  type Middleware,
} from 'eipc/main';
import { connect, isExposed, withOptions } from 'eipc/renderer';
import type { ISettingsDispatcher, ISettingsRenderer, Theme } from './App.eipc.js';

const members: string[] = [];
const note: Middleware = (call, next) => {
  members.push(call.member);
  return next();
};
const limits: Limits = { maxBytes: 1e6, maxDepth: 9, maxValues: 1e3, maxPending: 9 };
const api = registerSchema('app.eipc', { middleware: [note], limits });

const dispatcher: ISettingsDispatcher = api.Settings.setImplementation({
  theme: () => 'Light',
  greet(name) {
    throw new EipcError('UNKNOWN_NAME', 'Who?', { data: { name } });
  },
  size: () => 2,
  getInitialCurrentState: () => 'Light',
  async *themes() {
    yield 'dark' as const;
  },
});

const page = openPage({ url: 'app://main/' });
const Settings: ISettingsRenderer = connect('App', {
  legacyAliases: { Settings: 'Options' },
}).Settings;
assert.ok(isExposed(Settings));

const heard: Theme[] = [];
Settings.onChanged((theme) => heard.push(theme));
dispatcher.dispatchChanged('dark');
dispatcher.updateCurrentStore('dark');
heard.push(await withOptions(Settings, { timeout: 60_000 }).theme());
for await (const theme of Settings.themes()) heard.push(theme);
heard.push(await Settings.currentStore.getState());
assert.deepEqual(heard, ['dark', 'Light', 'dark', 'dark']);
assert.equal(Settings.size(), 2);
await assert.rejects(Settings.greet('Ada'), { code: 'UNKNOWN_NAME', data: { name: 'Ada' } });
await assert.rejects(Settings.greet(''), { code: 'INVALID_ARGUMENT' });
assert.deepEqual(members, ['theme', 'themes', 'current', 'size', 'greet']);

connect('App').Editor.setImplementation({ pick: (hint) => (hint ? 'dark' : 'Light') });
await Settings.theme();
assert.equal(await api.Editor.for(page.webContents).pick('night'), 'dark');

closeAllPages();
unregisterSchema(api);
