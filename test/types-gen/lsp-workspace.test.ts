import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { startEditor } from './lsp-editor.js';

const USES = 'module App\nstructure Team { lead: User }';
const DECLARES = 'module App\nstructure User {}';
const UNKNOWN = ['Unknown type "User".'];

const range = (line, from, to) => ({
  start: { line, character: from },
  end: { line, character: to },
});

describe('diagnostics', () => {
  test('follow incremental edits, in UTF-16 columns with CRLF', async () => {
    const editor = await startEditor();
    editor.type('a.eipc', 'module App\r\n/* 😀 */ union U = strng');
    await editor.expectProblems('a.eipc', ['Unknown type "strng". Did you mean "string"?']);
    expect(editor.published.get(editor.uri('a.eipc'))).toMatchObject([
      { severity: 1, source: 'eipc', range: range(1, 19, 24) },
    ]);
    editor.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: editor.uri('a.eipc'), version: 2 },
      contentChanges: [{ range: range(1, 22, 22), text: 'i' }],
    });
    await editor.expectProblems('a.eipc', []);
  });

  test('include the advice of eipc check', async () => {
    const editor = await startEditor();
    editor.type('a.eipc', 'module App\nvalidator V = AND(is_main_frame is true)');
    await editor.expectProblems('a.eipc', [expect.stringContaining('no URL condition')]);
    expect(editor.published.get(editor.uri('a.eipc'))[0].severity).toBe(2);
  });

  test('reach an unopened file, point at the other place, and go with the last document', async () => {
    const editor = await startEditor({ 'a.eipc': DECLARES, 'b.eipc': DECLARES });
    editor.type('a.eipc');
    await editor.expectProblems('b.eipc', ['Duplicate name "User". Rename or remove one.']);
    expect(editor.published.get(editor.uri('b.eipc'))[0].relatedInformation).toEqual([
      {
        message: 'The first is here.',
        location: { uri: editor.uri('a.eipc'), range: range(1, 10, 14) },
      },
    ]);
    editor.close('a.eipc');
    await editor.expectProblems('b.eipc', []);
  });

  test('say so when a document is not text', async () => {
    const editor = await startEditor();
    editor.type('a.eipc', 'm\0o\0');
    await editor.expectProblems('a.eipc', [expect.stringContaining('binary data')]);
  });
});

describe('the files of a module', () => {
  test('an open document overrides its file until it is closed', async () => {
    const editor = await startEditor({ 'a.eipc': USES, 'deep/er/b.eipc': DECLARES });
    editor.type('a.eipc');
    await editor.expectProblems('a.eipc', []);
    editor.type('deep/er/b.eipc', 'module App');
    await editor.expectProblems('a.eipc', UNKNOWN);
    editor.close('deep/er/b.eipc');
    await editor.expectProblems('a.eipc', []);
  });

  test.each([
    ['another module', { 'app/b.eipc': 'module Other\nstructure User {}' }],
    ['a sibling package', { 'other/package.json': '{}', 'other/b.eipc': DECLARES }],
    ['a nested package', { 'app/inner/package.json': '{}', 'app/inner/b.eipc': DECLARES }],
    ['the package above', { 'package.json': '{}', 'b.eipc': DECLARES }],
    ['node_modules', { 'app/node_modules/x/b.eipc': DECLARES }],
    ['build output', { 'app/dist/b.eipc': DECLARES }],
    ['a hidden folder', { 'app/.vite/b.eipc': DECLARES }],
  ])('%s does not leak in, even when open', async (_, others) => {
    const editor = await startEditor({ 'app/package.json': '{}', 'app/a.eipc': USES, ...others });
    const other = Object.keys(others).at(-1);
    editor.type('app/a.eipc');
    editor.type(other);
    await editor.expectProblems(other, []);
    await editor.expectProblems('app/a.eipc', UNKNOWN);
  });

  test('a source folder may be called build', async () => {
    const editor = await startEditor({ 'a.eipc': USES, 'schemas/build/b.eipc': DECLARES });
    editor.type('a.eipc');
    await editor.expectProblems('a.eipc', []);
  });

  test('a file counts once, however it is linked or spelled', async () => {
    const editor = await startEditor({ 'a.eipc': DECLARES });
    fs.symlinkSync('a.eipc', path.join(editor.root, 'link.eipc'));
    fs.symlinkSync('gone.eipc', path.join(editor.root, 'broken.eipc'));
    const spelled = editor.uri('a.eipc').replace(/a\.eipc$/, '%61.eipc');
    editor.type(spelled, DECLARES);
    await editor.expectProblems(spelled, []);
    expect([...editor.published.keys()]).toEqual([spelled]);
  });

  test('with no workspace folder, the package counts', async () => {
    const files = { 'package.json': '{}', 'x/a.eipc': USES, 'y/b.eipc': DECLARES };
    const editor = await startEditor(files, { folders: null });
    editor.type('x/a.eipc');
    await editor.expectProblems('x/a.eipc', []);
  });

  test('with no package either, its own folder counts until a workspace folder is added', async () => {
    const editor = await startEditor(
      {
        'a.eipc': 'module App\nunion U = Team | User',
        'b.eipc': 'module App\nstructure Team {}',
        'below/c.eipc': DECLARES,
      },
      { folders: null, capabilities: { workspace: { workspaceFolders: true } } },
    );
    editor.type('a.eipc');
    await editor.expectProblems('a.eipc', UNKNOWN);
    editor.connection.sendNotification('workspace/didChangeWorkspaceFolders', {
      event: { added: [{ name: 'root', uri: editor.uri('.') }], removed: [] },
    });
    await editor.expectProblems('a.eipc', []);
  });

  test('an untitled document stands alone', async () => {
    const editor = await startEditor({ 'a.eipc': DECLARES });
    editor.type('a.eipc');
    const place = editor.type('untitled:Untitled-1', `${USES}\nunion U = Te‸am`);
    await editor.expectProblems('untitled:Untitled-1', UNKNOWN);
    expect(await editor.ask('definition', place)).toEqual({
      uri: 'untitled:Untitled-1',
      range: range(1, 10, 14),
    });
  });
});

describe('changes on disk', () => {
  test('are noticed though the editor watches nothing', async () => {
    const editor = await startEditor({ 'a.eipc': USES });
    editor.type('a.eipc');
    await editor.expectProblems('a.eipc', UNKNOWN);
    editor.write('new/b.eipc', 'module App');
    await editor.expectProblems('new/b.eipc', []);
    editor.write('new/b.eipc', DECLARES);
    await editor.expectProblems('a.eipc', []);
    fs.rmSync(path.join(editor.root, 'new'), { recursive: true });
    await editor.expectProblems('a.eipc', UNKNOWN);
  });

  test('count for the very next request when the editor reports them', async () => {
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const editor = await startEditor({}, { capabilities });
    const place = editor.type('a.eipc', 'module App\nunion U = Us‸er');
    expect(await editor.ask('definition', place)).toBeNull();
    expect(editor.registrations).toMatchObject([{ method: 'workspace/didChangeWatchedFiles' }]);
    editor.write('b.eipc', DECLARES);
    editor.connection.sendNotification('workspace/didChangeWatchedFiles', {
      changes: [{ uri: editor.uri('b.eipc'), type: 1 }],
    });
    expect(editor.show(await editor.ask('definition', place))).toBe('b.eipc:2 User');
  });
});

describe('the process', () => {
  test('exits with 0 after a shutdown', async () => {
    const editor = await startEditor();
    await editor.connection.sendRequest('shutdown');
    await editor.connection.sendNotification('exit');
    expect(await editor.exited).toBe(0);
  });

  test('does not outlive an editor that went away', async () => {
    const editor = await startEditor();
    editor.server.stdin.end();
    expect(await editor.exited).toBe(1);
  });
});
