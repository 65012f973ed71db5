// The official templates, scaffolded by their own code and packaged by their own tools.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { pinnedNode } from '../../setup/pinned-node.js';
import { bin, succeed } from './commands.js';
import { bareElectron, mirror } from './package-app.js';
import { newFolder, readJson, writeJson } from './projects.js';

const SLOW = { timeout: 600_000 };
const FORGE = '7.11.2';
const FORGE_TEMPLATES = ['base', 'vite-typescript', 'webpack-typescript'];

// The templates ask for ranges, which a date pins. Electron comes from `npm test`, not a script.
export const npmInstall = (folder, ...packages) =>
  succeed(
    folder,
    [
      'npm',
      'install',
      '--before=2026-12-20',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      ...packages,
    ],
    SLOW,
  );

const EXECUTABLE =
  { win32: 'demo.exe', darwin: 'demo.app/Contents/MacOS/demo' }[process.platform] ?? 'demo';

/** A packager names its folder after the platform. */
function executableIn(app, output, folder) {
  const name = fs.readdirSync(path.join(app, output)).find((each) => folder.test(each));
  return path.join(app, output, name, EXECUTABLE);
}

export async function electronViteApp(scratch, tarball, template) {
  const parent = newFolder(scratch, template);
  const create = ['npm', 'exec', '--yes', '--', '@quick-start/create-electron@1.0.30'];
  await succeed(parent, [...create, 'demo', '--template', template, '--skip'], SLOW);
  const app = path.join(parent, 'demo');
  await npmInstall(app, tarball);
  return app;
}

export async function packageWithBuilder(scratch, app) {
  const electron = `--config.electronDist=${bareElectron(scratch).root}`;
  await succeed(app, bin('electron-builder', '--dir', electron), SLOW);
  return executableIn(app, 'dist', /-unpacked$|^mac/);
}

const forgeTemplate = (folder, name) =>
  createRequire(path.join(folder, 'package.json'))(`@electron-forge/template-${name}`).default;

/** One install for all of Forge's templates: what `create-electron-app` would add to each. */
export async function installForge(scratch, tarball) {
  const folder = newFolder(scratch, 'forge');
  // Forge names this package by a git address, which a registry cannot serve.
  writeJson(folder, 'package.json', { overrides: { '@electron/node-gyp': '10.2.0-electron.2' } });
  const parts = [
    'cli',
    'maker-squirrel',
    'maker-zip',
    'maker-deb',
    'maker-rpm',
    'plugin-fuses',
    'plugin-auto-unpack-natives',
  ];
  const forge = parts.map((part) => `@electron-forge/${part}@${FORGE}`);
  await npmInstall(
    folder,
    '--save-dev',
    ...forge,
    '@electron/fuses@1',
    'electron@33.2.1',
    'yazl@3',
    'typescript5@npm:typescript@5.9',
  );
  await npmInstall(
    folder,
    '--save-dev',
    ...FORGE_TEMPLATES.flatMap((name) => forgeTemplate(folder, name).devDependencies),
  );
  await npmInstall(folder, 'electron-squirrel-startup', tarball);
  return folder;
}

export async function forgeApp(scratch, forge, name) {
  const app = path.join(newFolder(scratch, name), 'demo');
  const template = forgeTemplate(forge, name);
  for (const { task } of await template.initializeTemplate(app, {})) await task();
  const { dependencies, devDependencies, overrides } = readJson(forge, 'package.json');
  const others = FORGE_TEMPLATES.flatMap(
    (each) => forgeTemplate(forge, each).devDependencies,
  ).filter((each) => !template.devDependencies.includes(each));
  for (const each of others) delete devDependencies[each.slice(0, each.lastIndexOf('@'))];
  writeJson(app, 'package.json', {
    ...readJson(app, 'package.json'),
    dependencies,
    devDependencies,
    overrides,
  });
  mirror(path.join(forge, 'node_modules'), path.join(app, 'node_modules'));
  return app;
}

/** Forge 8 needs Node 22. */
async function newerNode() {
  if (parseInt(process.versions.node) >= 22) return process.execPath;
  return pinnedNode();
}

const SCAFFOLD = `
  const { default: template } = await import('@electron-forge/template-vite-typescript');
  for (const { task } of await template.initializeTemplate(process.argv[1], {})) await task();`;

/** The newest template that is a package of its own, run by the newest Forge. */
export async function forge8App(scratch, tarball) {
  const runtime = await newerNode();
  const folder = newFolder(scratch, 'forge8');
  const overrides = { '@electron/node-gyp': '10.2.0-electron.2' };
  writeJson(folder, 'package.json', { overrides });
  await npmInstall(folder, '@electron-forge/template-vite-typescript@8.0.0-alpha.10');
  const app = path.join(newFolder(scratch, 'forge8'), 'demo');
  await succeed(folder, [runtime, '--input-type=module', '--eval', SCAFFOLD, app]);
  writeJson(app, 'package.json', {
    ...readJson(app, 'package.json'),
    // The plugin has named its bundles .cjs since this template was published.
    main: '.vite/build/main.cjs',
    devDependencies: {},
    overrides,
  });
  const main = path.join(app, 'src/main.ts');
  fs.writeFileSync(main, fs.readFileSync(main, 'utf8').replace('preload.js', 'preload.cjs'));
  const parts = ['cli', 'plugin-vite', 'plugin-fuses', 'maker-squirrel', 'maker-zip', 'maker-deb'];
  await npmInstall(
    app,
    '--save-dev',
    ...parts.map((part) => `@electron-forge/${part}@8.1.1`),
    '@electron-forge/maker-rpm@8.0.1',
    '@electron/fuses@2',
    '@types/electron-squirrel-startup@1',
    'electron@41.1.0',
    'typescript@6',
    'vite@8',
  );
  await npmInstall(app, 'electron-squirrel-startup', tarball);
  return { app, env: { PATH: path.dirname(runtime) + path.delimiter + process.env.PATH } };
}

/** Forge's packager takes Electron as the archive that it would download. */
async function zipElectron(scratch, app) {
  const { root } = bareElectron(scratch);
  const { ZipFile } = createRequire(path.join(app, 'package.json'))('yazl');
  const zip = new ZipFile();
  for (const name of fs.readdirSync(root, { recursive: true })) {
    const file = path.join(root, name);
    if (fs.statSync(file).isFile()) zip.addFile(file, name, { compress: false });
  }
  zip.end();
  const folder = newFolder(scratch, 'zip');
  const archive = path.join(folder, `electron-v33.2.1-${process.platform}-${process.arch}.zip`);
  await pipeline(zip.outputStream, fs.createWriteStream(archive));
  return folder;
}

export async function packageWithForge(scratch, app) {
  const config = path.join(
    app,
    fs.readdirSync(app).find((name) => name.startsWith('forge.config.')),
  );
  const setting = `electronZipDir: ${JSON.stringify(await zipElectron(scratch, app))},`;
  fs.writeFileSync(
    config,
    fs.readFileSync(config, 'utf8').replace('asar: true,', (line) => line + setting),
  );
  await succeed(app, ['npm', 'run', 'package'], SLOW);
  return executableIn(app, 'out', /^demo-/);
}
