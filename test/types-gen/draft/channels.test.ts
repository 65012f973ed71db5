import { expect, test } from 'vitest';
import { drafted, ELECTRON } from './drafted.js';

test.each([false, true])(
  'each kind of channel is found, with Electron installed: %s',
  (isInstalled) => {
    const { members } = drafted(
      {
        'main.ts': `${ELECTRON} import type { BrowserWindow, WebContents } from 'electron';
        ipcMain.handle('add', async (_, a: number, b: number) => a + b);
        ipcMain.once('quit', () => 1);
        ipcMain.on('version', (event) => { event.returnValue = '1'; });
        ipcMain.on('ping', (event) => { event.reply('pong', 1); event.sender.send('pang'); });
        export function open(win: BrowserWindow, view: WebContents) {
          win.webContents.send('opened', true);
          view.sendToFrame(1, 'framed');
          view.ipc.handle('own', () => {});
        }`,
        'page.ts': `${ELECTRON} ipcRenderer.sendSync('version'); ipcRenderer.send('orphan');`,
      },
      { isInstalled },
    );
    expect(members).toEqual([
      '[Event] framed()',
      '[Event] opened(value: boolean)',
      '[Event] pang()',
      '[Event] pong(value: number)',
      '[Sync] version() -> string',
      'add(a: number, b: number) -> number',
      'orphan()',
      'own()',
      'ping()',
      'quit()',
    ]);
  },
);

test('names are followed through constants, enums, aliases and loops', () => {
  const { members, output } = drafted({
    'tsconfig.json': '{ "compilerOptions": { "paths": { "#names": ["./src/shared/all.ts"] } } }',
    'src/shared/names.ts': `export enum Names { One = 'one' } export const PREFIX = 't';
      export default Object.freeze({ inner: { three: 'three' } });`,
    'src/shared/all.ts': "export { Names as Ipc, PREFIX } from './names.js';",
    'src/shared/old.js': "exports.FOUR = 'four';",
    'src/main.ts': `import { ipcMain as ipc } from 'electron';
      import { Ipc, PREFIX } from '#names';
      import table from '@/shared/names';
      ipc.on(Ipc.One, () => {});
      ipc.on(\`\${PREFIX}wo\`, () => {});
      ipc.on(table.inner.three, () => {});
      const handlers = { five: (_: unknown, n: number) => n, six() {} };
      for (const [name, handler] of Object.entries(handlers)) ipc.handle(name, handler);
      ['seven', 'eight'].forEach((name) => ipc.on(name, () => {}));`,
    'src/legacy.js': `const { ipcMain } = require('electron'); const { FOUR } = require('./shared/old');
      ipcMain.on(FOUR, () => {});`,
  });
  expect(members).toEqual([
    'eight()',
    'five(n: number) -> number',
    'four()',
    'one()',
    'seven()',
    'six()',
    'three()',
    'two()',
  ]);
  expect(output).toContain('0 places not read');
});

test("the app's wrappers are followed, to the types of its map", () => {
  const { members } = drafted({
    'wrap.ts': `${ELECTRON}
      interface Calls { rename(id: number, title?: string): Promise<boolean>; ignore(why: string): void }
      interface News { renamed(id: number, title?: string): void }
      export function serve<K extends keyof Calls>(name: K, run: (...args: Parameters<Calls[K]>) => ReturnType<Calls[K]>) {
        ipcMain.handle('notes:' + name, (_event, ...args) => run(...(args as never)));
      }
      export class Windows {
        tell<K extends keyof News>(name: K, ...args: Parameters<News[K]>) { this.post(name, args); }
        private post(name: string, args: unknown[]) { (this as any).win.webContents.send(name, ...args); }
      }`,
    'main.ts': `import { serve as on, Windows } from './wrap';
      on('rename', async (id, title) => id > 0);
      on('ignore', () => {});
      new Windows().tell('renamed', 1);
      ({ tell(name: string) {} }).tell('other');`,
  });
  expect(members).toEqual([
    '[Event] renamed(id: number, title?: string)',
    'ignore(why: string)',
    'rename(id: number, title?: string) -> boolean',
  ]);
});

test("a listener is found behind a checking wrapper, a bind, and the app's own emitter", () => {
  const { members } = drafted({
    'main.ts': `${ELECTRON}
      const checked = (handler: Function, rules: unknown[]): any => handler;
      declare const ipcBus: { on(name: string, listener: Function): void; emit(...args: unknown[]): void };
      class Tabs {
        constructor() { ipcMain.on('close', this.close.bind(this)); }
        close(_: unknown, tab: number) {}
      }
      ipcMain.handle('open', checked((_: unknown, name: string) => 1, []));
      for (const name of ['relayed']) ipcMain.on(name, (...args) => ipcBus.emit(name, ...args));
      ipcBus.on('relayed', (_: unknown, flag: boolean) => {});`,
  });
  expect(members).toEqual([
    'close(tab: number)',
    'open(name: string) -> number',
    'relayed(flag: boolean)',
  ]);
});

test("a component's calls count, and a test's do not", () => {
  const { text, members } = drafted({
    'View.vue': `<template><p /></template>\n<script setup lang="ts">\nwindow.electron.ipcRenderer.send('seen', 1 as number);\n</script>`,
    'view.test.ts': `${ELECTRON} ipcMain.on('tested', () => {});`,
  });
  expect(members).toEqual(['seen(value: number)']);
  expect(text).toContain('at View.vue:3.');
});

test('a name that only main emits is left out', () => {
  const { members, output, text } = drafted({
    'main.js': `${ELECTRON} ipcMain.on('inner', () => {}); ipcMain.emit('inner');
      ipcMain.on('both', () => {}); ipcMain.emit('both');`,
    'preload.js': `${ELECTRON} export const send = (name) => ipcRenderer.send(name);`,
    'page.js': "window.bridge.send('both');",
  });
  expect(members).toEqual(['both()']);
  expect(output).toContain('main.js:2: only main emits "inner"');
  expect(text).toContain('Main emits it too, at main.js:3.');
});

test('each place that cannot be read is listed with its reason', () => {
  const { output } = drafted({
    'main.ts': `${ELECTRON}ipcMain.on(\`reply-\${Math.random()}\`, () => {});
      ipcMain.on('port', (event) => event.ports[0]); ipcRenderer.postMessage('port', null, []);
      ipcMain.handle('each', (_, visit: (n: number) => void) => {});
      let name = 'a'; name = 'b'; ipcMain.on(name, () => {});
      ipcRenderer.sendToHost('sibling');`,
    'broken.ts': `${ELECTRON}const = ;`,
  });
  expect(output.match(/^ {2}\S+ .{12}/gm)).toEqual([
    '  main.ts:6: "sibling" go',
    '  broken.ts:2: the file has',
    "  main.ts:2: the channel'",
    '  main.ts:3: "port" is se',
    '  main.ts:4: the argument',
    "  main.ts:5: the channel'",
  ]);
  expect(output).toMatch(/1 channel left out on purpose, and 5 places not read\.\n/);
});

test('ipcMain is followed when it is chained, bound or handed on, and listed where it is lost', () => {
  const { members, output } = drafted({
    'main.js': `${ELECTRON}ipcMain.on('first', () => {}).on('chained', () => {}).on('inner', () => {});
      const handle = ipcMain.handle.bind(ipcMain); handle('bound', () => {});
      const { emit } = ipcMain; emit('inner'); emit('first');
      require('./routes')(ipcMain);
      const list = ['listed']; list.push('pushed'); for (const name of list) ipcMain.on(name, () => {});
      ipcMain.answer('other', () => {});
      class Base { name = 'base'; serve() { ipcMain.on(this.name, () => {}); } }
      win.webContents.on('ipc-message', () => {});`,
    'routes.js':
      "module.exports = (ipc) => { ipc.handle('injected', () => {}); ipc.on('maybe', () => {}); };",
    'index.html': "<p></p><script>require('electron').ipcRenderer.send('first')</script>",
  });
  expect(members).toEqual(['bound()', 'chained()', 'first()', 'injected()']);
  expect(output.match(/(?<=^ {2})\w+\.js:\d+/gm)).toEqual([
    ...[2, 5, 6, 7, 8, 9].map((line) => `main.js:${line}`),
    'routes.js:1',
  ]);
});

test('names are followed through a function that builds them, and a loop over keys', () => {
  const { members, output } = drafted({
    'main.js': `${ELECTRON}const named = (name) => \`app:\${name}\`;
      function inner(name) { return named('inner-' + name); }
      function serve(name) { ipcMain.on(named(name), () => {}); }
      ipcMain.on(inner('one'), () => {}); serve('two');
      const handlers = { three() {}, four() {} };
      for (const name in handlers) ipcMain.on(named(name), handlers[name]);
      function either(name) { if (process.env.OLD) return 'old'; return name; }
      ipcMain.on(either('new'), () => {});
      const endless = () => endless(); ipcMain.on(endless(), () => {});
      class Base { name() { return 'base'; } serve() { ipcMain.on(this.name(), () => {}); } }`,
  });
  expect(members).toEqual(['four()', 'innerOne()', 'three()', 'two()']);
  expect(output.match(/(?<=^ {2})main.js:\d+/gm)).toEqual([
    'main.js:9',
    'main.js:10',
    'main.js:11',
  ]);
});

test("what a page emits to its own listeners is no channel of main's", () => {
  const { members, output, text } = drafted({
    'page.js': `${ELECTRON}ipcRenderer.on('own', () => {}); ipcRenderer.emit('own');
      ipcRenderer.on('both', () => {}); ipcRenderer.emit('both', null);`,
    'main.js': "win.webContents.send('both');",
  });
  expect(members).toEqual(['[Event] both()']);
  expect(output).toContain('only the page itself emits "own"');
  expect(output).toContain('0 places not read');
  expect(text).toContain('The page emits it too, at page.js:3.');
});

test('an interface is named by a word as its channels spell it', () => {
  const names = ['status', 'settings'].flatMap((noun) =>
    ['get', 'set', 'reset'].map((verb) => `${verb}-${noun}`),
  );
  const others = [...'abcdefghijklmnopqrstu'].map((letter) => `only${letter}`);
  const { interfaces } = drafted({
    'main.js': ELECTRON + [...names, ...others].map((name) => `ipcMain.on('${name}', f);`).join(''),
  });
  expect(Object.keys(interfaces)).toEqual(['General', 'Settings', 'Status']);
});

test('no path is suggested for an argument that has a fixed set of values', () => {
  const { text } = drafted({
    'main.ts': `${ELECTRON}import fs from 'node:fs';
      type Shelf = 'new' | 'old'; enum Kind { Book = 'book', Film = 'film' }
      ipcMain.on('drop', (_, shelf: Shelf, kind: Kind, name: string) => fs.rmSync(shelf + kind + name));`,
  });
  expect(text.match(/\w+ reaches/g)).toEqual(['name reaches']);
});
