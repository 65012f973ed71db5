import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { command, project, root } from '../../support/project.js';
import { drafted, ELECTRON } from './drafted.js';

const listening = (...names) =>
  ELECTRON + names.map((name) => `ipcMain.on(${JSON.stringify(name)}, () => {});\n`).join('');

test('members are grouped by prefix or by file, under names that do not clash', () => {
  const { interfaces } = drafted({
    'src/a.ts': `${listening('note:save', 'note:SAVE', 'note/then', 'note:on-saved')}
      interface Note { id: number }
      ipcMain.on('note:2-up', (event, note: Note) => event.reply('note:saved'));`,
    'src/updater/ipc.ts': listening('check-now', 'openFAQ'),
    'src/lone.ts': listening('保存'),
  });
  expect(interfaces).toEqual({
    General: ['call()'],
    NoteApi: [
      'save()',
      'saveNote()',
      'thenNote()',
      'onSaved()',
      'call2Up(note: Note)',
      '[Event] savedEvent()',
    ],
    Updater: ['checkNow()', 'openFAQ()'],
  });
});

test("one file's many channels are grouped by the words that they share", () => {
  const others = Array.from({ length: 20 }, (_, at) => `do${at}`);
  const { interfaces } = drafted({
    'main.js': listening(...others, 'getGames', 'stopGame', 'findGameLog'),
  });
  expect(interfaces.Game).toEqual(['getGames()', 'stopGame()', 'findGameLog()']);
});

test('a comment tells what an argument reaches, and how a method replies', () => {
  const { text } = drafted({
    'files.ts':
      "import { readFile } from 'node:fs/promises'; export const load = (file: string) => readFile(file);",
    'main.ts': `${ELECTRON} import { load } from './files'; import * as cp from 'child_process'; import fs from 'fs';
      ipcMain.on('a', (_, name: string) => { const full = '/' + name; load(full); });
      ipcMain.on('b', (_, link: string) => shell.openExternal(link));
      ipcMain.on('c', (_, line: string) => promisify(cp.exec)(line));
      ipcMain.on('d', (event, content: string) => { fs.writeFileSync('x', content); event.reply('done'); });`,
  });
  expect(text.match(/\w+ reaches .*Consider [\w[]+|It replies.*/g)).toEqual([
    'name reaches the file system. Consider path',
    'link reaches shell.openExternal. Consider url',
    'line reaches a child process. Consider [Confirm',
    'It replies with "done", which could be its result.',
  ]);
});

test("the app's text stays text, and the same project gives the same file", () => {
  const hostile = 'x"\n} interface Evil { run() } // \u2028\u001b[31m';
  const files = {
    'main.ts': `${listening(hostile)} /** a *\\/ \r} \u202e */ interface It { ${JSON.stringify('a"\n}')}: ${JSON.stringify('b"\\')} | '\\u001b' }
      ipcMain.on('it', (_, it: It) => {}); ipcMain.on(compute('\u001b[31m'), () => {});`,
  };
  const { text, output, interfaces, types } = drafted(files);
  expect(Object.keys(interfaces)).not.toContain('Evil');
  expect(types).toEqual(['structure It { "a\\"\\n}": string }']);
  expect(text + output).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}\p{Zl}]/u);
  expect(drafted(files).text).toBe(text);
});

test("it replaces no file, runs none of the app's code, and keeps clear of the app's module", () => {
  const { eipc, read, has } = project({
    'package.json': '{}',
    'app.eipc': 'module MyApp',
    'main.js': `${listening('a')} require('fs').writeFileSync('ran', '');`,
  });
  expect(eipc('draft')).toEqual({ status: 2, output: expect.stringContaining('replaces no file') });
  expect(eipc('draft', '--out', 'draft.txt').status).toBe(2);
  expect(eipc('draft', '--out', 'new/draft.eipc').status).toBe(0);
  expect([read('app.eipc'), read('new/draft.eipc').split('\n')[0], has('ran')]).toEqual([
    'module MyApp',
    'module Draft',
    false,
  ]);
});

test('a project with no channel gets no file', () => {
  const { eipc, has } = project({ 'package.json': '{}', 'main.js': '' });
  expect([eipc('draft').status, has('app.eipc')]).toEqual([1, false]);
});

test('a compiler without an API is passed over, and the package that has one is named', () => {
  const { at, node, write } = project({
    'package.json': '{}',
    'main.js': listening('a'),
    'node_modules/typescript/index.js': "exports.version = '7.0.2';",
  });
  // A copy, since the checkout has a compiler beside the command.
  fs.cpSync(path.dirname(command), at('node_modules/cli'), { recursive: true });
  fs.symlinkSync(path.join(root, 'node_modules/moo'), at('node_modules/moo'), 'junction');
  const draft = () => node('node_modules/cli/eipc.cjs', 'draft');
  expect(draft()).toEqual({
    status: 1,
    output: expect.stringContaining('npm install --save-dev @typescript/typescript6'),
  });
  const real = JSON.stringify(path.join(root, 'node_modules/typescript'));
  write('node_modules/@typescript/typescript6/index.js', `module.exports = require(${real});`);
  expect(draft().status).toBe(0);
});
