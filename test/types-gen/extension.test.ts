import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { version } from '../../package.json';
import { startEditor, temporaryFolder } from './lsp-editor.js';

const VSIX = `out/eipc-${version}.vsix`;
const packed = new Map();

beforeAll(async () => {
  fs.rmSync(VSIX, { force: true });
  execSync('npm run vsix', { encoding: 'utf8' });
  // The zip reader that vsce itself uses.
  const yauzl = createRequire(path.resolve('types-gen/vscode/package.json'))('yauzl');
  const zip = await promisify(yauzl.fromBuffer)(fs.readFileSync(VSIX), { lazyEntries: true });
  await new Promise((resolve, reject) => {
    zip.on('end', resolve).on('error', reject);
    zip.on('entry', async (entry) => {
      const contents = await buffer(await promisify(zip.openReadStream.bind(zip))(entry));
      packed.set(entry.fileName, String(contents));
      zip.readEntry();
    });
    zip.readEntry();
  });
}, 300_000);

const read = (file) => packed.get(path.posix.join('extension', file));

test('the .vsix holds what its manifest names', () => {
  const { main, contributes, ...manifest } = JSON.parse(read('package.json'));
  const [{ scopeName, path: grammar }] = contributes.grammars;
  expect(manifest.version).toBe(version);
  expect(read(main)).toContain('asAbsolutePath("server.cjs")');
  expect(JSON.parse(read(grammar)).scopeName).toBe(scopeName);
  expect(JSON.parse(read(contributes.languages[0].configuration))).toHaveProperty('comments');
  expect(read('THIRD-PARTY-NOTICES.txt')).toContain('vscode-languageclient');
});

test('its server runs alone, with the arguments that VS Code gives', async () => {
  const server = path.join(temporaryFolder(), 'server.cjs');
  fs.writeFileSync(server, read('server.cjs'));
  const args = [server, '--stdio', `--clientProcessId=${process.pid}`];
  const editor = await startEditor({ 'b.eipc': 'module App\nstructure User {}' }, { args });
  const place = editor.type('a.eipc', 'module App\nunion U = Us‸er | Missing');
  await editor.expectProblems('a.eipc', ['Unknown type "Missing".']);
  expect(editor.show(await editor.ask('definition', place))).toBe('b.eipc:2 User');
});
