import { closeAllPages, openPage } from 'eipc/testing';
import assert from 'node:assert/strict';
import { EipcError, registerSchema, setRoles } from 'eipc/main';
import { connect, isError, type Store } from 'eipc/renderer';
import type * as App from './App.eipc.js';

const find = (...[query, theme, call]: Parameters<App.INotesImpl['find']>): string =>
  `${query.text} ${query.size.toFixed()} ${theme} ${call.origin}`;

const dispatcher: App.INotesDispatcher = registerSchema('app.eipc').Notes.setImplementation({
  find: (...args) => find(...args),
  remove(id) {
    throw new EipcError('Missing', 'No such note', { data: { id } });
  },
  getInitialTitlesState: () => [],
});

const page = openPage({ url: 'app://main/' });
setRoles(page.webContents, ['editor']);
const Notes: App.INotesRenderer = connect('App').Notes;

const heard: App.Theme[] = [];
Notes.onChanged((theme) => heard.push(theme));
const events: App.INotesEvents = dispatcher.to(page.webContents);
events.dispatchChanged('dark');
dispatcher.except([page.webContents]).dispatchChanged('Light');

const query: App.QuerySent = { text: 'a' };
assert.equal(await Notes.find(query), 'a 20 dark app://main');
assert.deepEqual(heard, ['dark']);

const error: unknown = await Notes.remove(7).catch((thrown: unknown) => thrown);
assert.equal(isError(error, 'Missing') && error.data.id.toFixed(), '7');

dispatcher.updateTitlesStore(['a']);
dispatcher.editTitlesStore((titles) => titles.push('b'));
const generated: App.IPCStore<string[]> = Notes.titles;
const titles: Store<string[]> = generated;
await titles.getState();
const shown: string[] = [];
const stop = titles.subscribe((state) => shown.push(state.join('')));
await generated.optimistic(() => ['c'], Notes.find(query));
stop();
assert.deepEqual(shown, ['ab', 'c', 'ab']);

export const missing: App.TitlesStoreState = { state: 'missing' };
closeAllPages();
