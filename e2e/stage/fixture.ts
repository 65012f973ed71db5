import path from 'node:path';
import { _electron, test as base, expect } from '@playwright/test';
import { electronFlags } from '../setup/electron.js';
import { projectRoot } from '../setup/shell.js';
import { buildRelease } from './release.js';
import { movedToUtility } from './utility/moved.js';

export { expect };

/** Starts real Electron on a main script or an app's folder. */
export function launch(
  entry,
  { executablePath = process.env.ELECTRON_PATH, env = {}, flags = [] } = {},
) {
  if (!executablePath) throw new Error('Run these tests with `npm test`, which provides Electron.');
  const inherited = { ...process.env, NODE_ENV: '', EIPC_ENV: '' };
  return _electron.launch({
    executablePath,
    args: [...electronFlags, ...flags, ...(entry ? [entry] : [])],
    env: { ...inherited, ...env },
  });
}

async function useStage({ sandbox, via, extraFlags, userData, env }, use) {
  const flags = [
    '--js-flags=--expose-gc --max-old-space-size=1024',
    `--user-data-dir=${userData}`,
    ...extraFlags,
  ];
  const app = await launch(path.join(projectRoot, 'e2e/stage/main.mjs'), {
    flags,
    env: { STAGE_VIA: via, ...env },
  });
  const inMain = (action, ...args) =>
    app.evaluate(`(async () => {
      while (!globalThis.stageReady) await new Promise((resolve) => setTimeout(resolve, 10));
      const stage = Object.assign(await globalThis.stageReady, { sandbox: ${sandbox} });
      return (${action})(stage, ...${JSON.stringify(args)});
    })()`);
  try {
    await use(via === 'utility' ? movedToUtility(inMain) : inMain);
    expect(await inMain(({ crashes }) => crashes)).toEqual([]);
  } finally {
    await app.close();
  }
}

/**
 * `inMain(action, ...args)` runs a function in the main process of a fresh app, with the stage of
 * main.mjs as its first argument. Any uncaught error in main fails the test. `inReleasedMain` is
 * the same for an app whose main and preload are those of the last release.
 */
export const test = base.extend({
  sandbox: [true, { option: true }],
  /** With "window", the pages' `connect` finds no link, and so goes through `window[module]`. */
  via: ['connect', { option: true }],
  extraFlags: [[], { option: true }],
  release: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use, { parallelIndex }) => use(await buildRelease(parallelIndex)),
    { scope: 'worker' },
  ],
  inMain: ({ sandbox, via, extraFlags }, use, { outputDir }) =>
    useStage({ sandbox, via, extraFlags, userData: outputDir }, use),
  inReleasedMain: ({ sandbox, via, extraFlags, release }, use, { outputDir }) => {
    const [userData, env] = [path.join(outputDir, 'released'), { STAGE_MAIN: release.mainUrl }];
    return useStage({ sandbox, via, extraFlags, userData, env }, use);
  },
});
