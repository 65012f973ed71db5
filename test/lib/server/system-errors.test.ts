// Node words and marks these differently from version to version, so each is really raised.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { EipcError } from 'eipc/main';
import { afterAll, expect, test } from 'vitest';
import { open, register, TAGS } from '../../support/app.js';

const root = fs.mkdtempSync(path.join(tmpdir(), 'hidden-'));
const at = (name) => path.join(root, name);
const require = createRequire(at('main.js'));
const files = {
  file: '',
  'folder/file': '',
  'other/file': '',
  'bad.json': '{',
  'bad.node': '',
  'node_modules/broken/package.json': '{',
  'node_modules/closed/package.json': '{ "exports": { "./out": "../out.js" } }',
};
for (const [name, text] of Object.entries(files)) {
  fs.mkdirSync(path.dirname(at(name)), { recursive: true });
  fs.writeFileSync(at(name), text);
}
afterAll(() => fs.rmSync(root, { recursive: true }));

async function errorInPage(job) {
  register(`${TAGS} interface Job { run() }`).Job.setImplementation({ run: job });
  const { name, message, code, data } = await open()
    .connect('Test')
    .Job.run()
    .then(
      () => expect.unreachable(),
      (error) => error,
    );
  return { name, message, code, data };
}

const recursive = true;
const copies = {
  'a folder without recursive': ['folder', 'new'],
  'a folder into itself': ['folder', 'folder/inner', { recursive }],
  'a file onto itself': ['file', 'file'],
  'a folder onto a file': ['folder', 'file', { recursive }],
  'a file onto a folder': ['file', 'folder'],
  'onto a file that exists': ['folder', 'other', { recursive, force: false, errorOnExist: true }],
  'what is missing': ['missing', 'new'],
  'below a file': ['folder', 'file/inner', { recursive }],
};

test.each([
  ...Object.entries(copies).flatMap(([name, [from, to, options]]) => [
    [`cpSync of ${name}`, () => fs.cpSync(at(from), at(to), options)],
    [`cp of ${name}`, () => fs.promises.cp(at(from), at(to), options)],
  ]),
  ['rmSync of a folder', () => fs.rmSync(at('folder'))],
  ['rmSync below a file', () => fs.rmSync(at('file/inner/x'), { recursive })],
  ['a path with a null byte', () => fs.readFileSync(at('a\0'))],
  ['a broken package.json', () => require('broken')],
  ['a path that a package does not export', () => require('closed/inner')],
  ['an invalid export of a package', () => require('closed/out')],
  ['a missing module', () => require('./missing')],
  ['broken JSON by require', () => require('./bad.json')],
  ['a broken addon', () => require('./bad.node')],
  ['a failed command', () => execFileSync(process.execPath, [at('missing')], { stdio: 'pipe' })],
])('%s shows the page no path', async (_, job) => {
  await expect(async () => job()).rejects.toThrow('hidden-');
  expect(JSON.stringify(await errorInPage(job))).not.toContain('hidden-');
});

test("a wrapper's message loses that of its cause", async () => {
  const { message } = await errorInPage(() => {
    try {
      fs.cpSync(at('folder'), at('new'));
    } catch (cause) {
      throw new Error(`No backup: ${cause.message}`, { cause });
    }
  });
  expect(message).toBe('No backup: ERR_FS_EISDIR');
});

test("an app's own JSON.parse keeps its message", async () => {
  expect((await errorInPage(() => JSON.parse('{'))).message).toContain('JSON');
});

const withCode = (code) => Object.assign(new Error('Try a shorter name'), { code });

test.each([
  withCode('ERR_NAME_TAKEN'),
  withCode('ERR_BAD_REQUEST'),
  withCode('ERR_FS_QUOTA'),
  withCode('ERR_MODULE_DISABLED'),
  withCode('ERR_PACKAGE_LOST'),
  withCode('ERR_REQUIRE_LOGIN'),
  withCode('ERR_ACCESS_DENIED'),
  withCode('EXPIRED'),
  new EipcError('ERR_FS_EISDIR', 'Try a shorter name'),
])("an app's own $code keeps its message", async (error) => {
  const { code, message } = await errorInPage(() => Promise.reject(error));
  expect({ code, message }).toEqual({ code: error.code, message: 'Try a shorter name' });
});
