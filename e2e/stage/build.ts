// Bundles the scripts that the stage serves to its pages.
import { build } from 'esbuild';
import { projectRoot } from '../setup/shell.js';

export const asPageScript = {
  absWorkingDir: projectRoot,
  outdir: 'out/stage',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  format: 'iife',
  external: ['electron'],
  define: { 'process.env.NODE_ENV': '"development"' },
};

export default async function buildStage() {
  const scripts = [
    'page',
    'page-via-window',
    'hostile-preload',
    'own-preload',
    'vue',
    'worker',
    'forms',
  ];
  await build({ ...asPageScript, entryPoints: scripts.map((name) => `e2e/stage/${name}.js`) });
}
