import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { buildDemo } from './build.js';
import { tour } from './tour.js';

test("the demo's tour passes and leaves a screenshot", async () => {
  const screenshot = test.info().outputPath('tour.png');
  const lines = [];
  await tour(process.env.ELECTRON_PATH, await buildDemo(), screenshot, (line) => lines.push(line));
  expect(lines.join('\n')).toContain('Notes.save: validation failed at title');
  expect(readFileSync(screenshot, 'latin1').slice(1, 4)).toBe('PNG');
});
