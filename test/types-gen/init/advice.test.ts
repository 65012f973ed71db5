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
  [open('sandbox: true, nodeIntegration: false'), undefined],
  [expose("{ save: (text) => ipcRenderer.invoke('save', text) }"), undefined],
])('of %s, init says: %s', (code, told) => {
  const { eipc, read } = app({ ...ELECTRON_VITE, 'src/other.js': code });
  const { output } = eipc('init');
  if (told) expect(output).toContain(`- src/other.js: ${told}`);
  else expect(output).not.toContain('- src/other.js');
  expect(read('src/other.js')).toBe(code);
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
  ['app.quit();', false],
])('init points to draft for %s: %s', (code, isTold) => {
  const { output } = app({ ...ELECTRON_VITE, 'src/main/other.js': code }).eipc('init');
  expect(output.includes('npx eipc draft')).toBe(isTold);
});
