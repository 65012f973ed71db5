import { expect, test } from 'vitest';
import { app, ELECTRON_VITE, FORGE_VITE, FORGE_WEBPACK, packageJson, PLAIN } from './apps.js';

function afterInit(files) {
  const made = app(files);
  expect(made.eipc('init')).toEqual({
    status: 0,
    output: expect.not.stringContaining('Left for you'),
  });
  return made;
}

test("electron-vite's entries are read from its config", () => {
  const { read, eipc } = app({
    'package.json': ELECTRON_VITE['package.json'],
    'electron.vite.config.mjs': `export default defineConfig(() => ({
      main: { build: { rollupOptions: { input: { worker: 'app/worker.js', index: resolve(__dirname, 'app', 'main.js') } } } },
      preload: { build: { lib: { entry: ['app/one.js', \`\${here}/app/two.js\`] } } },
      renderer: { root: 'web' },
    }));`,
    ...Object.fromEntries(['main', 'worker', 'one', 'two'].map((name) => [`app/${name}.js`, ''])),
    'web/index.html':
      '<!-- <script type="module" src="/old.jsx"> --><script type=module src=/new.jsx>',
    'web/old.jsx': '',
    'web/new.jsx': 'render(<p />);\n',
  });
  expect(eipc('init').output).toMatch(/app\/two.js call main too[^]*isolatedEntries/);
  expect(['main', 'worker', 'one', 'two'].map((name) => read(`app/${name}.js`))).toEqual([
    "import './ipc.js';\n",
    '',
    "import 'eipc/preload';\n",
    '',
  ]);
  expect(read('web/new.jsx')).toBe("import './greet.js';\n\nrender(<p />);\n");
});

test.each([
  ['^5', '{}', "{ build: { externalizeDeps: { exclude: ['eipc'] } } }"],
  ['^5', '{ build: { externalizeDeps: false } }', '{ build: { externalizeDeps: false } }'],
  ['^2', '{}', '{}'],
  [
    '^2',
    '{ plugins: [externalizeDepsPlugin()] }',
    "{ plugins: [externalizeDepsPlugin({ exclude: ['eipc'] })] }",
  ],
  [
    '^5',
    "{ plugins: [externalizeDepsPlugin({ exclude: ['a'] })] }",
    "{ plugins: [externalizeDepsPlugin({ exclude: ['eipc', 'a'] })] }",
  ],
])('electron-vite %s bundles eipc into the preload %s', (version, before, after) => {
  const { read } = afterInit({
    ...ELECTRON_VITE,
    'package.json': packageJson({}, { 'electron-vite': version }),
    'electron.vite.config.ts': `export default { main: {}, preload: ${before} };`,
  });
  expect(read('electron.vite.config.ts')).toContain(`preload: ${after} };`);
});

test("Forge's entries are read from its config, wherever that is", () => {
  const vite = afterInit(FORGE_VITE);
  expect(vite.read('start.mjs')).toBe(
    "import { eipc } from 'eipc/vite';\n\nexport default { plugins: [eipc()] };\n",
  );
  const webpack = afterInit(FORGE_WEBPACK);
  expect(webpack.read('pack.js')).toContain(
    "rules: [{ test: /\\.eipc$/, type: 'asset/source' }, ...require('./rules')]",
  );
  expect(webpack.read('code/ipc.js')).toContain("const source = require('../app.eipc');");
  for (const { read } of [vite, webpack]) {
    expect(read('code/start.js')).toContain("'./ipc.js'");
    expect(read('code/bridge.js')).toContain("import 'eipc/preload';");
    expect(read('code/page.js')).toBe("import './look.css';\nimport './greet.js';\n");
  }
});

test.each([
  [{ main: 'main.js' }, 'main.js', "require('./ipc.js');"],
  [{ main: './main' }, 'main.js', "require('./ipc.js');"],
  [{}, 'index.js', "require('./ipc.js');"],
  [{ main: 'main.js', type: 'module' }, 'main.js', "import './ipc.js';"],
  [{ main: 'main.mjs' }, 'main.mjs', "import './ipc.mjs';"],
  [{ main: 'main.cjs', type: 'module' }, 'main.cjs', "require('./ipc.cjs');"],
])('a plain app of %j', (fields, main, line) => {
  const { read } = afterInit({
    'package.json': packageJson(fields),
    [main]: "win.loadFile('page.html');\n",
    'page.html': '',
  });
  expect(read(main)).toContain(line);
});

test.each(['^33', '^45'])('a plain app that tsc builds, on Electron %s, compiles', (electron) => {
  const { read, tsc } = afterInit({
    ...PLAIN,
    'package.json': packageJson({ main: 'built/main.js' }, { electron }),
    'tsconfig.json': '{ "compilerOptions": { "outDir": "built" }, "include": ["src"] }',
    'main.js': undefined,
    'built/main.js': 'built();',
    'src/main.ts':
      "import { BrowserWindow } from 'electron';\nnew BrowserWindow().loadFile('../page.html');\n",
  });
  expect(read('built/main.js')).toBe('built();');
  expect(read('src/main.ts')).toContain("import './ipc.js';");
  expect(read('src/ipc.ts').includes('registerPreloadScript')).toBe(electron === '^45');
  expect(read('tsconfig.json')).toContain('["src", "*.eipc.d.ts"]');
  expect(tsc({ skipLibCheck: true })).toBe('');
});

test('each tsconfig with a part of the app gets the types, with its comments kept', () => {
  const tsconfigs = {
    'tsconfig.json': '{ "files": [], "references": [{ "path": "src/renderer" }] }',
    'tsconfig.node.json': '\ufeff{\n  "include": [\n    "src/main", // main\n  ],\n}',
    'tsconfig.docs.json': '{ "include": ["docs"] }',
    'src/renderer/tsconfig.json': '{\n\t// the page\n\t"compilerOptions": {}\n}',
  };
  const { read } = afterInit({ ...ELECTRON_VITE, ...tsconfigs });
  expect(Object.keys(tsconfigs).map(read)).toEqual([
    tsconfigs['tsconfig.json'],
    '\ufeff{\n  "include": [\n    "src/main",\n    "*.eipc.d.ts", // main\n  ],\n}',
    tsconfigs['tsconfig.docs.json'],
    '{\n\t// the page\n\t"compilerOptions": {},\n\t"include": [\n\t\t"**/*",\n\t\t"../../*.eipc.d.ts"\n\t]\n}',
  ]);
});

test.each([
  [{ extends: ['plugin:import/recommended'] }, true],
  [{ extends: 'eslint:recommended' }, false],
  [{ extends: ['plugin:import/errors'], rules: { 'import/no-unresolved': 'off' } }, false],
])('the import rule of %j is told of eipc: %s', (config, isTold) => {
  const { read } = afterInit({ ...PLAIN, '.eslintrc.json': JSON.stringify(config) });
  expect(read('.eslintrc.json').includes('"^eipc/"')).toBe(isTold);
});

test('a plugin that reaches the preload through a variable is told to bundle eipc', () => {
  const config =
    'const plugins = [externalizeDepsPlugin()];\nexport default { main: { plugins }, preload: { plugins } };';
  const { read } = afterInit({ ...ELECTRON_VITE, 'electron.vite.config.ts': config });
  expect(read('electron.vite.config.ts')).toContain("externalizeDepsPlugin({ exclude: ['eipc'] })");
});

test('a layout that it does not know still gets the types in its tsconfig', () => {
  const { eipc, read } = app({
    'package.json': packageJson({ main: 'dist-electron/main.js' }, { vite: '*' }),
    'tsconfig.json': '{ "include": ["electron"] }',
    'electron/main.ts': "import 'electron';",
  });
  expect(eipc('init').output).toContain('After these steps');
  expect(read('tsconfig.json')).toBe('{ "include": ["electron", "*.eipc.d.ts"] }');
});

test('electron-react-boilerplate gets the rule in the config that all its builds share', () => {
  const { read } = afterInit({
    'package.json': packageJson({ main: './.erb/dll/main.bundle.dev.js' }, { webpack: '^5' }),
    '.erb/configs/webpack.config.base.ts':
      'const shared: Configuration = { module: { rules: [] } };\nexport default shared;\n',
    'src/main/main.ts': "import 'electron';\n",
    'src/main/preload.ts': '',
    'src/renderer/index.tsx': '',
  });
  expect(read('.erb/configs/webpack.config.base.ts')).toContain("type: 'asset/source'");
  expect(
    ['main/main.ts', 'main/preload.ts', 'renderer/index.tsx'].map((name) => read(`src/${name}`)),
  ).toEqual([
    "import 'electron';\nimport './ipc';\n",
    "import 'eipc/preload';\n",
    "import './greet';\n",
  ]);
});

test("in vite-plugin-electron's flat form, the plugin goes to the build that is no preload", () => {
  const config = (extra) =>
    `import plugin from 'vite-plugin-electron';\n${extra && "import { eipc } from 'eipc/vite';\n"}
export default { plugins: [plugin([{ entry: 'preload.js' }, { ${extra}entry: 'start.js' }])] };`;
  const { read } = afterInit({
    'package.json': packageJson({ main: 'dist-electron/start.js' }, { vite: '^8' }),
    'vite.config.js': config(''),
    'index.html': '<script type="module" src="/page.js"></script>',
    ...Object.fromEntries(['start', 'preload', 'page'].map((name) => [`${name}.js`, ''])),
  });
  expect(read('vite.config.js')).toBe(config('vite: { plugins: [eipc()] }, '));
  expect(read('preload.js')).toBe("import 'eipc/preload';\n");
});

test("nextron's own config is read and added to, and its webpack function is left to the user", () => {
  const files = (settings) => ({
    'package.json': packageJson({ main: 'app/background.js' }, { nextron: '^9' }),
    'nextron.config.js': `module.exports = { mainSrcDir: 'back'${settings} };\n`,
    'app/background.js': "require('eipc/main'); registerSchema();\n",
    'back/background.js': "import 'electron';\n",
    'back/preload.js': '',
    'renderer/pages/_app.jsx': '',
  });
  const { read } = afterInit(files(''));
  expect(read('nextron.config.js')).toContain('webpack: (config) => { config.module?.rules?.push(');
  expect(read('back/background.js')).toContain("import './ipc.js';");
  expect(read('renderer/pages/_app.jsx')).toBe("import '../greet.js';\n");
  expect(app(files(', webpack: (config) => config')).eipc('init').output).toContain(
    'Add to the start of the webpack function in nextron.config.js',
  );
});

test('a tsc that only checks is not taken for what builds main', () => {
  const { eipc } = app({
    'package.json': packageJson(
      { main: 'dist/main.js', scripts: { build: 'tsc --noEmit && esbuild src/main.ts' } },
      { esbuild: '*' },
    ),
    'tsconfig.json': '{ "compilerOptions": { "outDir": "dist" } }',
    'src/main.ts': "import 'electron';\n",
  });
  expect(eipc('init').output).toContain('Found a layout that eipc does not know.');
});
