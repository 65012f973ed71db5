import fs from 'node:fs';
import { project } from '../../support/project.js';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

export const packageJson = (fields = {}, devDependencies = {}) =>
  json({
    dependencies: { eipc: '*' },
    ...fields,
    devDependencies: { electron: '^39', ...devDependencies },
  });

export const ELECTRON_VITE = {
  'package.json': packageJson({ main: 'out/main/index.js' }, { 'electron-vite': '^5' }),
  'electron.vite.config.ts': 'export default { main: {}, preload: {} };\n',
  'src/main/index.ts': "import { app } from 'electron';\n\napp.quit();\n",
  'src/preload/index.ts': "console.log('mine');\n",
  'src/renderer/index.html': '<script type="module" src="/page.ts"></script>\n',
  'src/renderer/page.ts': "document.title = 'mine';\n",
};

export const FORGE_VITE = {
  'package.json': packageJson(),
  'forge.config.js': `module.exports = { plugins: [{ name: '@electron-forge/plugin-vite', config: { build: [
    { entry: 'code/bridge.js', config: 'bridge.mjs', target: 'preload' },
    { entry: 'code/start.js', config: 'start.mjs', target: 'main' },
  ] } }] };`,
  'start.mjs': 'export default {};\n',
  'index.html': '<script src="./code/page.js" type="module"></script>',
  'code/start.js': "import 'electron';\n",
  'code/bridge.js': '',
  'code/page.js': "import './look.css';\n",
};

export const FORGE_WEBPACK = {
  'package.json': packageJson({
    config: {
      forge: {
        plugins: [
          {
            name: '@electron-forge/plugin-webpack',
            config: {
              mainConfig: './pack.js',
              renderer: {
                entryPoints: [{ preload: { js: './code/bridge.js' }, js: './code/page.js' }],
              },
            },
          },
        ],
      },
    },
  }),
  'pack.js':
    "module.exports = {\n  entry: './code/start.js',\n  module: { rules: require('./rules') },\n};\n",
  'code/start.js': "const { app } = require('electron');\n",
  'code/bridge.js': '// Nothing yet.\n',
  'code/page.js': "import './look.css';\n",
};

export const PLAIN = {
  'package.json': packageJson({ main: 'main.js' }),
  'main.js':
    "const { app } = require('electron');\n\napp.on('ready', () => open().loadFile('page.html'));\n",
  'page.html': '<body>\n  <p>Mine</p>\n</body>\n',
};

/** A project with `snapshot`, which gives the bytes of every file. */
export function app(files) {
  const made = project(
    Object.fromEntries(Object.entries(files).filter(([, text]) => text !== undefined)),
  );
  const snapshot = () =>
    Object.fromEntries(
      fs
        .readdirSync(made.folder, { recursive: true })
        .filter((name) => !name.startsWith('node_modules') && fs.lstatSync(made.at(name)).isFile())
        .map((name) => [name, fs.readFileSync(made.at(name), 'latin1')]),
    );
  return { ...made, snapshot };
}
