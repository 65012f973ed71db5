import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { build } from 'esbuild';
import { attempt, projectRoot } from '../setup/shell.js';
import { launch } from '../stage/fixture.js';

const source = path.join(import.meta.dirname, 'app');

test('an app written for the generator compiles and runs, with short files in place of the generated ones', async () => {
  const types = [
    'dist/cli/eipc.cjs',
    'types',
    source,
    '--out',
    path.join(source, 'ipc'),
    '--check',
  ];
  expect(attempt(process.execPath, types)).toBe(0);
  expect(
    attempt(process.execPath, ['node_modules/typescript/lib/tsc.js', '-p', import.meta.dirname]),
  ).toBe(0);

  const outdir = path.join(projectRoot, 'out/migration');
  const shared = {
    absWorkingDir: source,
    outdir,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    external: ['electron'],
  };
  await build({ ...shared, entryPoints: ['main.ts', 'preload.ts'], platform: 'node' });
  await build({ ...shared, entryPoints: ['page.tsx'] });
  fs.copyFileSync(path.join(source, 'player.eipc'), path.join(outdir, 'player.eipc'));

  const app = await launch(path.join(outdir, 'main.cjs'));
  try {
    const page = await app.firstWindow();
    const shows = (text) => expect(page.locator('p')).toHaveText(text, { timeout: 30_000 });
    await shows('idle, quiet, flac, undefined');
    await page.getByText('Play').click();
    await shows('7, started blue-hour, flac, blue-hour');
    await page.getByText('Misspell').click();
    await shows('7, refused, flac, blue-hour');
  } finally {
    await app.close();
  }
});
