import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { startEditor, temporaryFolder } from './lsp-editor.js';

/** The built command, with nothing installed beside it but the package's own dependencies. */
function installCommand() {
  const folder = temporaryFolder();
  fs.cpSync('dist/cli', folder, { recursive: true });
  for (const name of Object.keys(manifest.dependencies))
    fs.cpSync(`node_modules/${name}`, path.join(folder, 'node_modules', name), { recursive: true });
  return path.join(folder, 'eipc.cjs');
}

test("the server runs though its libraries are none of the package's dependencies", async () => {
  const { dependencies, peerDependencies, optionalDependencies } = manifest;
  const installed = Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
  expect(installed.filter((name) => name.includes('vscode'))).toEqual([]);
  const editor = await startEditor({}, { args: [installCommand(), 'lsp', '--stdio'] });
  editor.type('a.eipc', 'module App\nunion U = Missing');
  await editor.expectProblems('a.eipc', ['Unknown type "Missing".']);
});

test('no other bundle holds them, and no runtime entry leads to the server', () => {
  const bundles = fs
    .readdirSync('dist', { recursive: true })
    .filter((file) => /\.c?js$/.test(file));
  const holding = (pattern) =>
    bundles
      .filter((file) => pattern.test(fs.readFileSync(path.join('dist', file), 'utf8')))
      .map((file) => path.basename(file));
  expect(bundles).toContain('main.js');
  expect(holding(/vscode-|jsonrpc/)).toEqual(['lsp.cjs']);
  expect(holding(/lsp\.cjs|cli\/eipc/)).toEqual(['eipc.cjs']);
});

test('eipc check does not load the server', () => {
  const command = installCommand();
  fs.rmSync(path.join(command, '../lsp.cjs'));
  const output = execFileSync(process.execPath, [command, 'check', 'schemas/notes.eipc']);
  expect(String(output)).toContain('0 errors');
});

test('the server reads files on a Node with no getBuiltinModule', async () => {
  const server = path.join(installCommand(), '../lsp.cjs');
  const start = `delete process.getBuiltinModule; require(${JSON.stringify(server)})`;
  const files = { 'b.eipc': 'module App\nenum Known { A }' };
  const editor = await startEditor(files, { args: ['-e', start, '--', '', '--stdio'] });
  editor.type('a.eipc', 'module App\nunion U = Known | Missing');
  await editor.expectProblems('a.eipc', ['Unknown type "Missing".']);
});

test('the licences of its libraries travel with it', () => {
  expect(fs.readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8')).toContain('vscode-jsonrpc');
});
