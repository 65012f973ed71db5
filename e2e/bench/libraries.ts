// The other contenders. They are installed under out/, so that the project does not depend on them.
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot, run } from '../setup/shell.js';

export const VERSIONS: Record<string, string> = {
  '@marshallofsound/ipc': '2.7.1',
  comlink: '4.4.2',
  '@orpc/server': '1.16.1',
  '@orpc/client': '1.16.1',
  'trpc-electron': '0.1.2',
  '@trpc/server': '11.25.2',
  '@trpc/client': '11.25.2',
  '@zubridge/electron': '3.0.0',
  zustand: '5.1.0',
};

const folder = path.join(projectRoot, 'out/bench/libraries');
export const libraryModules: string = path.join(folder, 'node_modules');
export const generatedPeer: string = path.join(folder, 'generated');

// The peer's generator needs Node 22.
const needsNode = Number.parseInt(process.versions.node) < 22;
const nodePackage = `node-${process.platform === 'win32' ? 'win' : process.platform}-${process.arch}`;

export function installLibraries(): void {
  const manifest = JSON.stringify({
    private: true,
    dependencies: { ...VERSIONS, ...(needsNode && { [nodePackage]: '22' }) },
    // zubridge asks for "workspace:*" of this, which npm cannot install. It never imports it.
    overrides: { '@zubridge/core': '2.0.0' },
  });
  const stamp = path.join(folder, 'installed.json');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === manifest) return;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), manifest);
  // Without --legacy-peer-deps, npm would add a second Electron.
  run('npm', ['install', '--ignore-scripts', '--legacy-peer-deps', '--loglevel=error'], {
    cwd: folder,
  });
  fs.writeFileSync(stamp, manifest);
}

export function generatePeer(): void {
  const schema = fs.readFileSync(path.join(projectRoot, 'e2e/bench/schema/common.eipc'), 'utf8');
  fs.mkdirSync(path.join(folder, 'schemas'), { recursive: true });
  fs.writeFileSync(
    path.join(folder, 'schemas/bench.eipc'),
    schema.replace('module Bench', 'module PeerBench'),
  );
  const node = needsNode ? path.join(libraryModules, nodePackage, 'bin/node') : process.execPath;
  const generator = path.join(libraryModules, '@marshallofsound/ipc/dist/cli.js');
  run(node, [generator, 'schemas', 'generated'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
