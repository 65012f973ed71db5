import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { projectRoot } from '../setup/shell.js';
import { bin, execute, node, succeed } from './support/commands.js';
import { install, locked, readJson, shared, test as base, writeJson } from './support/projects.js';
import { createApp } from './support/shop-app.js';

const [OLDEST, TYPESCRIPT_5, NEWEST] = ['5.0.4', '5.9.3', '7.1.2'];
const COMPILERS = [OLDEST, TYPESCRIPT_5, NEWEST];
const LINTERS = ['publint@0.3.25', '@arethetypeswrong/cli@0.18.5'];

const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };
const NODENEXT = { module: 'nodenext' };
const PROGRAMS = {
  bundler: { ...BUNDLER, extensions: ['ts'] },
  'nodenext, ESM': { ...NODENEXT, extensions: ['mts'] },
  'nodenext, CommonJS': { ...NODENEXT, extensions: ['cts'] },
  'nodenext, both formats in one program': { ...NODENEXT, extensions: ['mts', 'cts'] },
};

const test = base.extend({
  workspace: shared(async ({ scratch, tarball }, use) => {
    const compilers = COMPILERS.map((version) => `ts-${version}@npm:typescript@${version}`);
    await use(await install(scratch, [tarball, locked('electron'), ...compilers, ...LINTERS]));
  }),
  declarations: shared(async ({ installed }, use) => {
    const app = createApp(installed, {});
    await succeed(app, bin('eipc', 'types', 'app.eipc'));
    await use(path.join(app, 'Shop.eipc.d.ts'));
  }),
  /** Compiles files of typed/ in a folder, under each extension. */
  compile: ({ workspace, declarations }, use) =>
    use(async (folder, version, names, { extensions, ...options }) => {
      fs.copyFileSync(declarations, path.join(folder, 'Shop.eipc.d.ts'));
      const files = names.flatMap((name) =>
        extensions.map((extension) => {
          const source = path.join(projectRoot, `e2e/packaging/typed/${name}.ts`);
          fs.copyFileSync(source, path.join(folder, `${name}.${extension}`));
          return `${name}.${extension}`;
        }),
      );
      const compilerOptions = {
        strict: true,
        noEmit: true,
        skipLibCheck: false,
        skipDefaultLibCheck: true,
        target: 'es2022',
        types: [],
        ...options,
      };
      writeJson(folder, 'tsconfig.json', { compilerOptions, files });
      const compiler = path.join(workspace, `node_modules/ts-${version}`);
      const tsc = path.join(compiler, readJson(compiler, 'package.json').bin.tsc);
      return execute(folder, node(tsc, '--project', '.'));
    }),
});

const CLEAN = { code: 0, stdout: '', stderr: '' };

test('publint finds nothing', async ({ workspace, tarball }) => {
  const { stdout } = await succeed(workspace, bin('publint', 'run', tarball, '--strict'));
  expect(stdout).not.toMatch(/Errors|Warnings/);
});

test('Are the Types Wrong finds nothing in any entry', async ({ workspace, tarball }) => {
  const { stdout } = await succeed(workspace, bin('attw', tarball, '--format', 'json'));
  const { entrypoints, problems } = JSON.parse(stdout).analysis;
  expect(problems).toEqual([]);
  expect(Object.keys(entrypoints)).toEqual(
    Object.keys(readJson(projectRoot, 'package.json').exports),
  );
});

for (const version of [TYPESCRIPT_5, NEWEST]) {
  for (const [name, program] of Object.entries(PROGRAMS)) {
    test(`TypeScript ${version} types an app under ${name}`, async ({ workspace, compile }) => {
      const app = createApp(workspace, {});
      // TypeScript 5 is slow over Electron's declarations, so it checks libraries only in the
      // program that loads both sets of eipc's.
      const skipLibCheck = version === TYPESCRIPT_5 && program.extensions.length === 1;
      expect(await compile(app, version, ['main', 'page'], { ...program, skipLibCheck })).toEqual(
        CLEAN,
      );
    });
  }
}

for (const version of COMPILERS) {
  test(`TypeScript ${version} types a web project that has no Electron or Node types`, async ({
    scratch,
    installed,
    compile,
  }) => {
    const app = createApp(scratch, {}, installed);
    expect(await compile(app, version, ['page'], PROGRAMS.bundler)).toEqual(CLEAN);
  });
}
