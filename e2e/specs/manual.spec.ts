import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { filesOf } from '../../test/support/manual.js';
import { launch } from '../stage/fixture.js';

test("the manual's smallest app runs as printed", async () => {
  const folder = test.info().outputPath();
  for (const [name, code] of Object.entries(filesOf('docs/setup.md')))
    fs.writeFileSync(path.join(folder, name), code);
  const app = await launch(path.join(folder, 'main.mjs'));
  try {
    await expect((await app.firstWindow()).locator('h1')).toHaveText('Hello, world', {
      timeout: 30_000,
    });
  } finally {
    await app.close();
  }
});
