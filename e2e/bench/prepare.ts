import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { projectRoot, run } from '../setup/shell.js';

export const PEER = '@marshallofsound/ipc@2.7.1';
export const benchFolder: string = path.join(projectRoot, 'out/bench');
const peerFolder = path.join(benchFolder, 'peer');

/** Installs the peer, and Node 22 for its generator where the running Node is older. */
function generatePeer(): void {
  const needsNode = Number.parseInt(process.versions.node) < 22;
  const nodePackage = `node-${process.platform === 'win32' ? 'win' : process.platform}-${process.arch}`;
  fs.mkdirSync(path.join(peerFolder, 'schemas'), { recursive: true });
  const generator = path.join(peerFolder, 'node_modules/@marshallofsound/ipc/dist/cli.js');
  if (!fs.existsSync(generator)) {
    fs.writeFileSync(path.join(peerFolder, 'package.json'), '{ "private": true }');
    run(
      'npm',
      [
        'install',
        '--ignore-scripts',
        '--loglevel=error',
        PEER,
        ...(needsNode ? [`${nodePackage}@22`] : []),
      ],
      { cwd: peerFolder },
    );
  }
  const schema = fs.readFileSync(path.join(projectRoot, 'e2e/bench/schema/common.eipc'), 'utf8');
  fs.writeFileSync(
    path.join(peerFolder, 'schemas/bench.eipc'),
    schema.replace('module Bench', 'module PeerBench'),
  );
  const node = needsNode
    ? path.join(peerFolder, 'node_modules', nodePackage, 'bin/node')
    : process.execPath;
  run(node, [generator, 'schemas', 'generated'], {
    cwd: peerFolder,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

export async function buildApp(): Promise<void> {
  generatePeer();
  const shared = {
    absWorkingDir: projectRoot,
    outdir: benchFolder,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    tsconfigRaw: {},
    alias: {
      'peer/main': path.join(peerFolder, 'generated/browser/PeerBench.ts'),
      'peer/preload': path.join(peerFolder, 'generated/preload/PeerBench.ts'),
    },
  };
  const entries = (...names: string[]): string[] => names.map((name) => `e2e/bench/app/${name}.ts`);
  await build({
    ...shared,
    entryPoints: entries('main', 'start-up'),
    platform: 'node',
    external: ['electron', 'eipc'],
  });
  await build({ ...shared, entryPoints: entries('preload', 'page'), external: ['electron'] });
}

/** Ten methods to an interface, each interface with its own structure, subtype and comments. */
export function writeLargeSchema(interfaces: number): string {
  const parts = Array.from({ length: interfaces }, (_, n) => {
    const methods = Array.from(
      { length: 10 },
      (_, m) => `  // Does job ${m}.\n  job${m}(name: Name${n}, item?: Item${n}) -> Item${n}[]`,
    );
    return `subtype Name${n} = string(minLength: 1 maxLength: 80)
structure Item${n} {\n  id: number\n  name: Name${n}\n  tags: string[]\n  note?: string\n}
[RendererAPI] [Validator=Own] [ContextBridge]
interface Service${n} {\n${methods.join('\n')}\n}`;
  });
  const file = path.join(benchFolder, `large-${interfaces}.eipc`);
  fs.writeFileSync(
    file,
    [
      'module Large',
      'validator Own = AND(origin is "app://bench" is_main_frame is true)',
      ...parts,
    ].join('\n\n'),
  );
  return file;
}
