// Bundles the scripts that the stage serves to its pages.
import { build } from 'esbuild';
import { projectRoot } from '../setup/shell.js';

export default async function buildStage() {
  await build({
    absWorkingDir: projectRoot,
    entryPoints: ['e2e/stage/page.js', 'e2e/stage/hostile-preload.js', 'e2e/stage/own-preload.js'],
    outdir: 'out/stage',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'iife',
    external: ['electron'],
    define: { 'process.env.NODE_ENV': '"development"' },
  });
}
