import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { build } from 'esbuild';
import { build as buildWithVite } from 'vite';
import { execute, node, succeed } from '../packaging/support/commands.js';
import { install, locked, shared, test as base, writeJson } from '../packaging/support/projects.js';
import { launch } from '../stage/fixture.js';
import { filesIn, migrate, source, unmigrated } from './project.js';

const TYPESCRIPT = { typescript: '5' };
const ENTRIES = { main: 'main.ts', preload: 'preload.ts', page: 'page.tsx' };
/** The generator is written for Node 22. */
const GROUP_BY = `data:text/javascript,Object.groupBy ||= (items, keyOf) => {
  const groups = {}; for (const item of items) (groups[keyOf(item)] ||= []).push(item); return groups; }`;

const test = base.extend({
  tools: shared(async ({ scratch }, use) => {
    const folder = await install(scratch, [
      // Without this, npm would add a second Electron.
      '--legacy-peer-deps',
      '@marshallofsound/ipc@2.7.1',
      'typescript@5.9.3',
      'typescript-4@npm:typescript@4.5.5',
      'webpack@5.114.1',
      'esbuild-loader@4.4.0',
      locked('esbuild'),
    ]);
    await use((file) => path.join(folder, 'node_modules', file));
  }),
  compile: ({ tools }, use) =>
    use(async (folder, options) => {
      const strict = { strict: true, noEmit: true, skipLibCheck: true, jsx: 'react-jsx' };
      const compilerOptions = { ...strict, target: 'es2022', types: ['node'], ...options };
      // No `include`, so whatever the shims need must come in through them.
      const files = [...Object.values(ENTRIES), 'deck-check.ts', 'window.d.ts'];
      writeJson(folder, 'tsconfig.json', { compilerOptions, files });
      return (await execute(folder, node(tools('typescript/lib/tsc.js')))).stdout;
    }),
});

async function bundle(folder, names) {
  for (const name of names) {
    await build({
      absWorkingDir: folder,
      entryPoints: [ENTRIES[name] ?? `${name}.ts`],
      outfile: `${name}.cjs`,
      bundle: true,
      jsx: 'automatic',
      external: ['electron'],
      platform: name === 'page' ? 'browser' : 'node',
    });
  }
}

async function expectToWork(folder, env = {}) {
  const app = await launch(path.join(folder, 'main.cjs'), { env });
  try {
    const page = await app.firstWindow();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    const shows = (id, text) => expect(page.locator(id)).toHaveText(text, { timeout: 30_000 });
    await shows('#playing', 'idle, quiet, flac, undefined');
    await page.getByText('Play').click();
    await shows('#playing', '7, started blue-hour, flac, blue-hour');
    await page.getByText('Misspell').click();
    await shows('#playing', '7, refused, flac, blue-hour');
    await shows('#lid', 'up, false, Open/closed');
    await page.getByText('Flip').click();
    await shows('#lid', 'down, true, Open/closed');
    await shows('#access', env.EIPC_ENV ? 'owner, ready, staff' : 'guest, no store, visitor');
    await shows('#others', 'a deck, la la, la la, SN-1, undefined');
    expect(errors).toEqual([]);
  } finally {
    await app.close();
  }
}

test('an app works the same with the generator and with the shims that replace it', async ({
  scratch,
  tools,
  compile,
}) => {
  const folder = unmigrated(scratch, { devDependencies: TYPESCRIPT });
  const generator = tools('@marshallofsound/ipc/dist/cli.js');
  await succeed(folder, node('--import', GROUP_BY, generator, 'schemas', 'ipc'), {
    env: { EIPC_ENV: 'production' },
  });
  expect(await compile(folder, { module: 'preserve' })).toBe('');
  await bundle(folder, Object.keys(ENTRIES));
  await expectToWork(folder);

  await migrate(folder);
  expect(filesIn(path.join(folder, 'ipc'))).toEqual(filesIn(path.join(source, 'ipc')));
  await bundle(folder, [...Object.keys(ENTRIES), 'deck-check']);
  await succeed(folder, node('deck-check.cjs'));
  await expectToWork(folder);
  await expectToWork(folder, { EIPC_ENV: 'development' });
});

const ASKING_PAGE = `import { connect, supports } from 'eipc/renderer';
const { Deck, Hidden } = connect('Player');
const paths = ['play', 'format', 'started', 'onStarted', 'current', 'currentStore', 'play.slug', 'stop', 'get'];
document.querySelector('main').textContent = [Deck, Hidden]
  .map((api) => paths.filter((path) => supports(api, path)).join(' ') || 'nothing')
  .join(', ');`;

test("an app that the generator built tells this release's page of its members", async ({
  scratch,
  tools,
}) => {
  const folder = unmigrated(scratch, {});
  const generator = tools('@marshallofsound/ipc/dist/cli.js');
  await succeed(folder, node('--import', GROUP_BY, generator, 'schemas', 'ipc'), {
    env: { EIPC_ENV: 'production' },
  });
  fs.writeFileSync(path.join(folder, ENTRIES.page), ASKING_PAGE);
  await bundle(folder, Object.keys(ENTRIES));
  const app = await launch(path.join(folder, 'main.cjs'));
  try {
    // Such an app has a store only under its longer name.
    await expect((await app.firstWindow()).locator('main')).toHaveText(
      'play format started onStarted currentStore, nothing',
      { timeout: 30_000 },
    );
  } finally {
    await app.close();
  }
});

const RESOLUTIONS = {
  'node16, ESM': ['module', { module: 'node16', verbatimModuleSyntax: true }],
  'nodenext, CommonJS': ['commonjs', { module: 'nodenext', isolatedModules: true }],
  bundler: ['module', { module: 'preserve', verbatimModuleSyntax: true, declaration: true }],
  node10: ['commonjs', { module: 'commonjs', esModuleInterop: true, isolatedModules: true }],
};

for (const [name, [type, options]] of Object.entries(RESOLUTIONS)) {
  test(`the shims compile under ${name}`, async ({ scratch, compile }) => {
    const devDependencies = { ...TYPESCRIPT, 'electron-vite': '5' };
    const folder = unmigrated(scratch, { type, devDependencies });
    await migrate(folder);
    expect(await compile(folder, options)).toBe('');
  });
}

test('with Vite, the schema is part of the bundle', async ({ scratch }) => {
  const folder = unmigrated(scratch, { devDependencies: { ...TYPESCRIPT, 'electron-vite': '5' } });
  await migrate(folder);
  for (const [name, entry] of Object.entries(ENTRIES)) {
    await buildWithVite({
      root: folder,
      configFile: false,
      logLevel: 'error',
      ssr: { noExternal: true },
      build: {
        ssr: name !== 'page',
        outDir: 'built',
        emptyOutDir: false,
        rolldownOptions: {
          input: path.join(folder, entry),
          external: ['electron'],
          output: { format: name === 'page' ? 'iife' : 'cjs', entryFileNames: `${name}.cjs` },
        },
      },
    });
  }
  await expectToWork(path.join(folder, 'built'));
});

test('with webpack and TypeScript 4.5, the shims need no settings', async ({ scratch, tools }) => {
  const folder = unmigrated(scratch, { devDependencies: { typescript: '~4.5.4', webpack: '5' } });
  for (const name of fs.readdirSync(folder).filter((each) => /\.tsx?$/.test(each))) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/(?<='\.\/.*)\.js'/g, "'"));
  }
  await migrate(folder);

  const ts = (await import(tools('typescript-4/lib/typescript.js'))).default;
  for (const [name, text] of Object.entries(filesIn(path.join(folder, 'ipc'))))
    expect(ts.createSourceFile(name, text, ts.ScriptTarget.Latest).parseDiagnostics).toEqual([]);

  const webpack = (await import(tools('webpack/lib/index.js'))).default;
  const targets = { main: 'electron-main', preload: 'electron-preload', page: 'web' };
  const rule = { test: /\.tsx?$/, loader: tools('esbuild-loader'), options: { jsx: 'automatic' } };
  const configs = Object.entries(ENTRIES).map(([name, entry]) => ({
    mode: 'development',
    devtool: false,
    context: folder,
    target: targets[name],
    entry: `./${entry}`,
    output: { path: folder, filename: `${name}.cjs` },
    resolve: { extensions: ['.js', '.ts', '.tsx'] },
    module: { rules: [rule] },
  }));
  const stats = await new Promise((resolve, reject) =>
    webpack(configs, (error, result) => (error ? reject(error) : resolve(result))),
  );
  expect(stats.toString('errors-only')).toBe('');
  await expectToWork(folder);
});
