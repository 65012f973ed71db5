import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { bin, succeed } from './support/commands.js';
import { install, locked, readJson, test } from './support/projects.js';

const LIBRARIES = ['react', 'react-dom', '@testing-library/react', '@testing-library/dom'];

/** Runs the tests in ./tested, and gives how many files ran. */
async function runTests(scratch, packages, command, env) {
  test.setTimeout(600_000);
  const project = await install(scratch, [...packages, ...LIBRARIES.map(locked)]);
  fs.cpSync(path.join(import.meta.dirname, 'tested'), project, { recursive: true });
  await succeed(project, bin(...command, '--outputFile=results.json'), { env, timeout: 300_000 });
  const { testResults, numPassedTests, numTotalTests } = readJson(project, 'results.json');
  expect(numPassedTests).toBe(numTotalTests);
  return testResults.length;
}

test('Jest needs no setup, in node and jsdom, with Babel, ts-jest and SWC', async ({
  scratch,
  tarball,
}) => {
  const packages = [
    tarball,
    'jest@30.5.2',
    'jest-environment-jsdom@30.5.2',
    '@babel/preset-env@7.29.20',
    '@babel/preset-typescript@7.29.17',
    'ts-jest@29.4.15',
    'typescript@5.9.3',
    '@swc/jest@0.2.39',
    '@swc/core@1.16.31',
  ];
  const env = { TRANSFORMS: 'babel,ts-jest,swc' };
  expect(await runTests(scratch, packages, ['jest', '--json', '--runInBand'], env)).toBe(15);
});

test('Vitest needs no setup, in jsdom, happy-dom and vmThreads', async ({ scratch, tarball }) => {
  const packages = [tarball, 'jsdom@26.1.0', ...['vitest', 'vite', 'happy-dom'].map(locked)];
  const command = ['vitest', 'run', '--reporter=default', '--reporter=json'];
  expect(await runTests(scratch, packages, command)).toBe(7);
});
