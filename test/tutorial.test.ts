import path from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, readPage } from './support/manual.js';
import { project, root } from './support/project.js';

test("each of the tutorial's steps compiles, and its test passes", () => {
  const steps = readPage('docs/tutorial.md').split(/^## /m).slice(1);
  expect(steps).toHaveLength(4);
  const { write, eipc, tsc, node } = project({
    'package.json': '{}',
    // In the template, its Vite config brings this in.
    'plugin.d.ts': '/// <reference types="eipc/vite" />',
  });
  for (const step of steps) {
    for (const [name, text] of Object.entries(filesIn(step))) write(name, text);
    expect([eipc('check', '--strict').status, eipc('types').status], step).toEqual([0, 0]);
    expect(tsc({ skipLibCheck: true }), step).toBe('');
  }
  const vitest = node(path.join(root, 'node_modules/vitest/vitest.mjs'), 'run');
  expect(vitest).toMatchObject({ status: 0, output: expect.stringContaining('1 passed') });
});
