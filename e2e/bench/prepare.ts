import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { projectRoot } from '../setup/shell.js';
import { generatedPeer, generatePeer, installLibraries, libraryModules } from './libraries.js';

export const benchFolder: string = path.join(projectRoot, 'out/bench');

export async function buildApp(): Promise<void> {
  installLibraries();
  generatePeer();
  const shared = {
    absWorkingDir: projectRoot,
    outdir: benchFolder,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    tsconfigRaw: {},
    nodePaths: [libraryModules],
    alias: {
      'peer/main': path.join(generatedPeer, 'browser/PeerBench.ts'),
      'peer/preload': path.join(generatedPeer, 'preload/PeerBench.ts'),
    },
  };
  const entries = (...names: string[]): string[] => names.map((name) => `e2e/bench/app/${name}.ts`);
  await build({
    ...shared,
    entryPoints: entries(
      'main',
      'start-up',
      'reloads',
      'resources',
      'keys',
      'windows',
      'utility',
      'utility-entry',
    ),
    platform: 'node',
    external: ['electron', 'eipc'],
  });
  await build({
    ...shared,
    entryPoints: entries(
      'preload',
      'page',
      'reloads-page',
      'resources-page',
      'keys-page',
      'utility-page',
    ),
    external: ['electron'],
  });
  await build({
    ...shared,
    entryPoints: entries('windows-preload', 'windows-bridge-page', 'windows-connect-page'),
    external: ['electron'],
    // As an app ships them, since parsing them is part of what is timed.
    minify: true,
  });
}

/** Each interface has its own structure, subtype and comments. */
export function writeSchema(interfaces: number, methodsInEach = 10): string {
  const parts = Array.from({ length: interfaces }, (_, n) => {
    const methods = Array.from(
      { length: methodsInEach },
      (_, m) => `  // Does job ${m}.\n  job${m}(name: Name${n}, item?: Item${n}) -> Item${n}[]`,
    );
    return `subtype Name${n} = string(minLength: 1 maxLength: 80)
structure Item${n} {\n  id: number\n  name: Name${n}\n  tags: string[]\n  note?: string\n}
[RendererAPI] [Validator=Own] [ContextBridge]
interface Service${n} {\n${methods.join('\n')}\n}`;
  });
  // Alone in its folder, since an unpackaged app also reads a schema's neighbours.
  const file = path.join(benchFolder, `methods-${interfaces * methodsInEach}/large.eipc`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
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
