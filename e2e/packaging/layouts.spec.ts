// `eipc init` on layouts that no official template has, built and run by the real tools.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import {
  expectGreeting,
  expectInitToFinish,
  expectMistakesToFail,
  markPreload,
} from './support/after-init.js';
import { bin, succeed } from './support/commands.js';
import { mirror } from './support/package-app.js';
import { copy, newFolder, readJson, shared, test as base, writeJson } from './support/projects.js';
import { electronPath } from './support/shop-app.js';
import { npmInstall, packageWithBuilder } from './support/templates.js';

const TOOLS = {
  '@types/node': '24',
  '@types/react': '19',
  electron: '41.1.0',
  'electron-builder': '26',
  'electron-serve': '3',
  esbuild: '0.28',
  next: '16',
  nextron: '10.0.0',
  react: '19',
  'react-dom': '19',
  typescript: '5.9',
  vite: '8',
  'vite-plugin-electron': '1.1.2',
};

const test = base.extend({
  tools: shared(async ({ scratch, tarball }, use) => {
    const folder = newFolder(scratch, 'tools');
    writeJson(folder, 'package.json', {
      devDependencies: TOOLS,
      overrides: { '@electron/node-gyp': '10.2.0-electron.2' },
    });
    await npmInstall(folder, tarball);
    await use(folder);
  }),
  /** Writes a project that lists only these of the installed tools. */
  makeApp: ({ scratch, tools }, use) =>
    use((manifest, names, files) => {
      const app = path.join(newFolder(scratch, 'layout'), 'demo');
      const listed = ['electron', 'typescript', ...names].map((name) => [name, TOOLS[name]]);
      writeJson(app, 'package.json', {
        name: 'demo',
        version: '1.0.0',
        type: 'module',
        ...manifest,
        dependencies: { ...readJson(tools, 'package.json').dependencies, ...manifest.dependencies },
        devDependencies: Object.fromEntries(listed),
      });
      for (const [name, content] of Object.entries(files)) {
        const text = typeof content === 'string' ? content : JSON.stringify(content);
        fs.mkdirSync(path.dirname(path.join(app, name)), { recursive: true });
        fs.writeFileSync(path.join(app, name), text);
      }
      // Next finds a project's root by it.
      copy(tools, app, ['package-lock.json']);
      mirror(path.join(tools, 'node_modules'), path.join(app, 'node_modules'));
      return app;
    }),
});

test.describe.configure({ timeout: 900_000 });

const STRICT = { strict: true, skipLibCheck: true, target: 'es2022', types: ['node'] };
const CHECKED = { ...STRICT, noEmit: true, module: 'preserve' };
const PAGE = '<script type="module" src="./page.ts"></script>';
const tsc = (...words) => bin('tsc', ...words);

const mainThat = (preload, load) => `import path from 'node:path';
import { app, BrowserWindow } from 'electron';

void app.whenReady().then(() => {
  const preload = path.join(import.meta.dirname, '${preload}');
  const window = new BrowserWindow({ webPreferences: { preload } });
  return window.${load};
});
`;

const expectTypesInForce = (app, [main, page], check) =>
  expectMistakesToFail(app, [
    [main, '`Hello, ${name}`', 'name.length', check],
    [page, "'MyApp'", "'Typo'", check],
  ]);

for (const [form, line, call] of [
  [
    'simple',
    "import electron from 'vite-plugin-electron/simple';",
    "electron({ main: { entry: 'electron/main.ts' }, preload: { input: 'electron/preload.ts' } })",
  ],
  [
    'multi-env',
    "import { electronSimple } from 'vite-plugin-electron/multi-env';",
    "electronSimple({ main: { input: 'electron/main.ts' }, preload: { input: 'electron/preload.ts' } })",
  ],
])
  test(`vite-plugin-electron's ${form} form`, async ({ scratch, makeApp }) => {
    const url = "process.env.VITE_DEV_SERVER_URL ?? `file://${path.resolve('dist/index.html')}`";
    const app = makeApp({ main: 'dist-electron/main.js' }, ['vite', 'vite-plugin-electron'], {
      'vite.config.ts': `${line}\n\nexport default { base: './', plugins: [${call}] };\n`,
      'tsconfig.json': { compilerOptions: CHECKED, include: ['page.ts', 'electron'] },
      'electron/main.ts': mainThat('preload.mjs', `loadURL(${url})`),
      'electron/preload.ts': '',
      'index.html': PAGE,
      'page.ts': '',
    });
    const { stdout } = await succeed(app, bin('eipc', 'init'));
    expect(stdout.match(/^\d\. \w+/gm)).toEqual(form === 'simple' ? null : ['1. Ship']);
    await succeed(app, tsc());
    await expectTypesInForce(app, ['electron/ipc.ts', 'greet.ts'], tsc());
    markPreload(path.join(app, 'electron/preload.ts'));
    // The plugin passes Electron flags of its own.
    await expectGreeting(scratch, app, () => bin('vite'), 'http');
    await succeed(app, bin('vite', 'build'));
    await expectGreeting(scratch, app, [electronPath(), '.'], 'file');
  });

test('nextron', async ({ scratch, makeApp }) => {
  const serves = `import serve from 'electron-serve';

const isBuilt = process.env.NODE_ENV === 'production';
if (isBuilt) serve({ directory: 'app' });
`;
  const load = "loadURL(isBuilt ? 'app://./home' : `http://localhost:${process.argv[2]}/home`)";
  const manifest = {
    main: 'app/main.js',
    dependencies: { 'electron-serve': TOOLS['electron-serve'] },
    build: { files: ['app'] },
  };
  const app = makeApp(manifest, ['nextron', 'next', 'react', 'react-dom', 'electron-builder'], {
    'tsconfig.json': { compilerOptions: { ...CHECKED, jsx: 'react-jsx' }, exclude: ['app'] },
    'main/main.ts': serves + mainThat('preload.js', load),
    'main/preload.ts': '',
    'renderer/tsconfig.json': { extends: '../tsconfig.json', include: ['**/*.ts', '**/*.tsx'] },
    'renderer/next.config.js': `export default {
      output: 'export',
      distDir: process.env.NODE_ENV === 'production' ? '../app' : '.next',
      trailingSlash: true,
    };`,
    'renderer/pages/home.tsx': 'export default function Home() {\n  return <p>Mine</p>;\n}\n',
  });
  await expectInitToFinish(app, 'nextron');
  await succeed(app, tsc());
  await expectTypesInForce(app, ['main/ipc.ts', 'renderer/greet.ts'], tsc());
  markPreload(path.join(app, 'main/preload.ts'));
  const env = { NEXT_TELEMETRY_DISABLED: '1' };
  const built = await succeed(app, bin('nextron', 'build', '--no-pack'), { env, timeout: 400_000 });
  expect(built.stdout + built.stderr).not.toMatch(/NOT_EXPOSED|ERROR in/);
  expect((await succeed(app, bin('eipc', 'init'))).stdout).toContain('There is nothing to change.');
  await expectGreeting(scratch, app, [await packageWithBuilder(scratch, app)], 'app');
});

test('tsc -b with references, beside a page that Vite builds', async ({ scratch, makeApp }) => {
  const compiled = { ...STRICT, composite: true, module: 'nodenext', outDir: '../../lib/main' };
  const app = makeApp({ main: 'lib/main/start.js', scripts: { build: 'tsc -b' } }, ['vite'], {
    'tsconfig.json': { files: [], references: [{ path: 'src/main' }, { path: 'src/web' }] },
    'src/main/tsconfig.json': { compilerOptions: compiled },
    'src/main/start.ts': mainThat('../../preload.cjs', "loadFile('lib/web/index.html')"),
    'preload.cjs': '',
    'vite.config.js':
      "export default { root: 'src/web', base: './', build: { outDir: '../../lib/web' } };",
    'src/web/tsconfig.json': { compilerOptions: CHECKED },
    'src/web/index.html': PAGE,
    'src/web/page.ts': '',
  });
  await succeed(app, tsc('-b'));
  await expectInitToFinish(app, 'a plain Electron app');
  await expectTypesInForce(app, ['src/main/ipc.ts', 'src/web/greet.ts'], tsc('-b'));
  await succeed(app, tsc('-b'));
  await succeed(app, bin('vite', 'build'));
  markPreload(path.join(app, 'preload.cjs'));
  await expectGreeting(scratch, app, [electronPath(), '.'], 'file');
});

test('in a layout that it does not know, its advice works to the letter', async ({
  scratch,
  makeApp,
}) => {
  const app = makeApp({ main: 'dist/main.js' }, ['esbuild'], {
    'tsconfig.json': { compilerOptions: CHECKED, include: ['code'] },
    'code/main.ts': mainThat('../preload.cjs', "loadFile('index.html')"),
    'code/page.ts': '',
    'preload.cjs': '',
    'index.html': '<script src="dist/page.js"></script>',
  });
  const { stdout } = await succeed(app, bin('eipc', 'init'));
  const codeUnder = (start) =>
    new RegExp(`^\\d\\. ${start}.*\\n((?: {5}.*\\n|\\n)+)`, 'm').exec(stdout)[1];
  expect(stdout).toContain('Have it import a new file beside it, ipc.ts,');
  fs.writeFileSync(path.join(app, 'code/ipc.ts'), codeUnder("Main's entry was not found"));
  fs.appendFileSync(path.join(app, 'code/main.ts'), "import './ipc';\n");
  fs.writeFileSync(path.join(app, 'code/page.ts'), codeUnder('Try a first call'));
  await succeed(app, tsc());
  await expectTypesInForce(app, ['code/ipc.ts', 'code/page.ts'], tsc());
  const esbuild = (...words) => succeed(app, bin('esbuild', '--bundle', '--outdir=dist', ...words));
  await esbuild('code/main.ts', '--platform=node', '--format=esm', '--external:electron');
  await esbuild('code/page.ts');
  markPreload(path.join(app, 'preload.cjs'));
  await expectGreeting(scratch, app, [electronPath(), '.'], 'file');
  expect((await succeed(app, bin('eipc', 'init'))).stdout).not.toContain('Left for you');
});
