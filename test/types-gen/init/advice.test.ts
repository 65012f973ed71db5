import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { app, ELECTRON_VITE, PLAIN } from './apps.js';

const expose = (value) => `contextBridge.exposeInMainWorld('api', ${value});`;
const open = (preferences) => `new BrowserWindow({ webPreferences: { ${preferences} } });`;

test.each([
  [open('sandbox: false'), 'sandbox: false lets'],
  [open('nodeIntegration: true'), 'nodeIntegration: true gives'],
  [open('contextIsolation: false'), 'contextIsolation: false lets'],
  [expose('electronAPI'), 'it gives the page ipcRenderer'],
  [expose('{ ipcRenderer }'), 'it gives the page ipcRenderer'],
  [expose('{ send(...args) { ipcRenderer.send(...args) } }'), 'it gives the page ipcRenderer'],
  [
    `const api = { call: (name) => ipcRenderer.invoke(name) }; ${expose('api')}`,
    'it gives the page ipcRenderer',
  ],
  [expose("require('electron').ipcRenderer"), 'it gives the page ipcRenderer'],
  [expose('{ call: ipcRenderer.invoke.bind(ipcRenderer) }'), 'it gives the page ipcRenderer'],
  [
    `function send(name) { ipcRenderer.send(name) } ${expose('{ inner: { send } }')}`,
    'it gives the page ipcRenderer',
  ],
  [
    'const webPreferences = { sandbox: false }; new BrowserWindow({ webPreferences });',
    'sandbox: false lets',
  ],
  [expose("{ save: ipcRenderer.invoke.bind(ipcRenderer, 'save') }"), undefined],
  [
    `const send = (name) => ipcRenderer.send(name); ${expose("{ quit: () => send('quit') }")}`,
    undefined,
  ],
  [open('sandbox: true, nodeIntegration: false'), undefined],
  [expose("{ save: (text) => ipcRenderer.invoke('save', text) }"), undefined],
])('of %s, init says: %s', (code, told) => {
  const { eipc, read } = app({ ...ELECTRON_VITE, 'src/other.js': code });
  const { output } = eipc('init');
  if (told) expect(output).toContain(`- src/other.js: ${told}`);
  else expect(output).not.toContain('- src/other.js');
  expect(read('src/other.js')).toBe(code);
});

test('a bridge is followed into the files that it imports, and round a circle of them', () => {
  const { output } = app({
    ...ELECTRON_VITE,
    'src/bridge.ts': `import { ipc as raw, loop } from './parts/index.js'; ${expose('{ raw, loop }')}`,
    'src/parts/index.ts': `import send from './send'; import { loop } from '../bridge';
      export const ipc = { send } as const;`,
    'src/parts/send.ts': 'export default (name: string) => ipcRenderer.send(name);',
  }).eipc('init');
  expect(output).toContain('- src/bridge.ts: it gives the page ipcRenderer');
});

test.each([
  ['allowBuilds:\n  electron: true\n', 0],
  ["packages:\n  - '.' # only the app\nallowBuilds:\n  electron: true\n", 0],
  ['packages:\n  # all of them\n  - apps/*\n', 2],
  ["packages: ['apps/*']\n", 2],
])('with a pnpm-workspace.yaml of %j, init exits with %i', (yaml, status) => {
  const { eipc } = app({
    'package.json': JSON.stringify({ main: 'dist/main.js', devDependencies: { electron: '41' } }),
    'pnpm-workspace.yaml': yaml,
  });
  expect(eipc('init').status).toBe(status);
});

test.each([
  ['json5', '{\n  files: ["main.js"],\n}'],
  ['json', '{ "files": ["main.js"] }'],
  ['toml', 'files = ["main.js"]'],
  ['cjs', 'module.exports = { files: ["main.js"] };'],
  ['ts', 'export default { appId: "a", files: ["main.js"] };'],
])('the list of files in electron-builder.%s is noticed', (format, text) => {
  const { output } = app({ ...PLAIN, [`electron-builder.${format}`]: text }).eipc('init');
  expect(output).toContain('See that electron-builder\'s "files" takes in');
});

test('what Git ignores is not listed', () => {
  const door = open('sandbox: false');
  const { eipc, folder } = app({
    ...ELECTRON_VITE,
    '.gitignore': 'lib/',
    'lib/a.js': door,
    'src/a.js': door,
  });
  execFileSync('git', ['init', '--quiet'], { cwd: folder });
  expect(eipc('init').output.match(/^- \S+/gm)).toEqual(['- src/a.js:']);
});

test.each([
  ["ipcMain.handle('save', save);", true],
  ["const { ipcMain: ipc } = require('electron'); ipc.on('save', save);", true],
  ["win.webContents.ipc.handle('save', save);", true],
  ['app.quit();', false],
])('init points to draft for %s: %s', (code, isTold) => {
  const { output } = app({ ...ELECTRON_VITE, 'src/main/other.js': code }).eipc('init');
  expect(output.includes('npx eipc draft')).toBe(isTold);
});
