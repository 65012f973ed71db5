import { closeAllPages, openPage } from 'eipc/testing';
import assert from 'node:assert/strict';
import { registerSchema } from 'eipc/main';
import type { IEditorImpl, ILogImpl, ISettingsImpl, Point } from './App.eipc.js';

declare module './App.eipc.js' {
  interface ILogImpl {
    prefix?: string;
    flush?(): void;
  }
  interface IEditorImpl {
    label?: string;
  }
}

const theme: ISettingsImpl['theme'] = () => 'Light';
const pick: IEditorImpl['pick'] = () => 'dark';

// Each error shows that a parameter has its type, and is not `any`.
export const typed: ISettingsImpl['greet'] = (name, point, call) => {
  // @ts-expect-error: a string
  name.toFixed();
  // @ts-expect-error: a point
  point?.z.toFixed();
  // @ts-expect-error: a call
  return call.href;
};

const greet = (name: string, point: Point | undefined, call: EipcCall): string =>
  `${name} ${point?.x} ${call.origin}`;

const implementation: ISettingsImpl = {
  theme,
  greet: (...args) => greet(...args),
  size: ({ sender }) => (sender ? 1 : 0),
  getInitialCurrentState: () => 'dark',
  async *themes() {},
};

class Echo implements ILogImpl {
  echo(...[value]: Parameters<ILogImpl['echo']>) {
    return value;
  }
}

const { Settings, Log, Editor } = registerSchema('app.eipc');
const page = openPage({ url: 'app://main/' });
Settings.setImplementation(implementation);
Log.setImplementation({ echo: () => 'replaced', prefix: '>', flush() {} });
Log.for(page.webContents).setImplementation(new Echo());

const inPage = page.connect('App');
inPage.Editor.setImplementation({ pick, label: 'Editor' });
assert.equal(await inPage.Settings.theme(), 'Light');
assert.equal(await inPage.Settings.greet('Ada', { x: 1 }), 'Ada 1 app://main');
assert.equal(await inPage.Log.echo(1), 1);
assert.equal(await Editor.for(page.webContents).pick(''), 'dark');
closeAllPages();
