// `npm run vsix`: packs the extension into out/. Its tools are installed in this folder on first
// use, so that work on the library does not wait for them.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { projectRoot, run } from '../../e2e/setup/shell.js';
import project from '../../package.json' with { type: 'json' };
import { grammar } from './grammar.js';
import { notices } from './notices.js';
import manifest from './package.json' with { type: 'json' };

const HOME = 'types-gen/vscode';
const STAGE = 'out/vscode';
const COPIED = ['README.md', 'language-configuration.json'];

function installTools(): void {
  const modifiedAt = (file: string): number =>
    fs.statSync(`${HOME}/${file}`, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modifiedAt('node_modules/.package-lock.json') >= modifiedAt('package-lock.json')) return;
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error'], { cwd: HOME });
}

async function stage(): Promise<void> {
  fs.rmSync(STAGE, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: { extension: `${HOME}/extension.ts`, server: 'types-gen/lsp/index.ts' },
    absWorkingDir: projectRoot,
    outdir: STAGE,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    target: 'es2022',
    external: ['vscode'],
    logLevel: 'warning',
    metafile: true,
  });
  for (const file of COPIED) fs.copyFileSync(`${HOME}/${file}`, `${STAGE}/${file}`);
  fs.writeFileSync(`${STAGE}/eipc.tmLanguage.json`, JSON.stringify(grammar, null, 2));
  fs.copyFileSync('LICENSE', `${STAGE}/LICENSE.txt`);
  fs.writeFileSync(`${STAGE}/THIRD-PARTY-NOTICES.txt`, notices([metafile]));
  const packed = {
    ...manifest,
    version: project.version,
    files: fs.readdirSync(STAGE),
    type: undefined,
    devDependencies: undefined,
  };
  fs.writeFileSync(`${STAGE}/package.json`, JSON.stringify(packed, null, 2));
}

process.chdir(projectRoot);
installTools();
// The editor's types come with those tools, so `npm run lint` leaves extension.ts to this check.
run(process.execPath, ['node_modules/typescript/lib/tsc.js', '-p', HOME]);
await stage();
const vsce = path.resolve(HOME, 'node_modules/@vscode/vsce/vsce');
const target = path.resolve(`out/eipc-${project.version}.vsix`);
run(
  process.execPath,
  [vsce, 'package', '--no-dependencies', '--allow-missing-repository', '--out', target],
  { cwd: STAGE },
);
