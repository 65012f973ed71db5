import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { _electron, test as base, expect } from '@playwright/test';
import { electronFlags } from '../setup/electron.js';
import { projectRoot } from '../setup/shell.js';
import { buildRelease, FIRST_RELEASE } from './release.js';
import { movedToUtility } from './utility/moved.js';

export { expect };

// Playwright sets FORCE_COLOR, and beside a user's NO_COLOR, Node would warn of it in main's log.
const inheritedEnv = () => ({ ...process.env, NODE_ENV: '', EIPC_ENV: '', FORCE_COLOR: undefined });

/** Starts real Electron on a main script or an app's folder. */
export function launch(
  entry,
  { executablePath = process.env.ELECTRON_PATH, env = {}, flags = [] } = {},
) {
  if (!executablePath) throw new Error('Run these tests with `npm test`, which provides Electron.');
  return _electron.launch({
    executablePath,
    args: [...electronFlags, ...flags, ...(entry ? [entry] : [])],
    env: { ...inheritedEnv(), ...env },
  });
}

/** Playwright keeps each page that it sees visible, and Chromium freezes only a hidden one. */
function launchUnwatched(entry, { env, flags }) {
  const child = spawn(process.env.ELECTRON_PATH, [...electronFlags, ...flags, entry], {
    env: { ...inheritedEnv(), ...env },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const ended = once(child, 'exit');
  return {
    async evaluate(code) {
      child.send(code);
      const died = ended.then(() => [{ error: 'Electron has ended.' }]);
      const [{ value, error }] = await Promise.race([once(child, 'message'), died]);
      if (error) throw new Error(error);
      return value;
    },
    close: () => (child.connected && child.disconnect(), ended),
  };
}

async function useStage({ sandbox, via, extraFlags, userData, env, isWatched = true }, use) {
  const flags = [
    '--js-flags=--expose-gc --max-old-space-size=1024',
    `--user-data-dir=${userData}`,
    ...extraFlags,
  ];
  const [start, entry] = isWatched ? [launch, 'main.mjs'] : [launchUnwatched, 'unwatched.mjs'];
  const app = await start(path.join(projectRoot, 'e2e/stage', entry), {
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
 * the same for an app whose main and preload are those of `releaseCommit`.
 */
export const test = base.extend({
  sandbox: [true, { option: true }],
  /** With "window", the pages' `connect` finds no link, and so goes through `window[module]`. */
  via: ['connect', { option: true }],
  extraFlags: [[], { option: true }],
  releaseCommit: [FIRST_RELEASE, { option: true }],
  release: async ({ releaseCommit }, use, { parallelIndex }) =>
    use(await buildRelease(releaseCommit, parallelIndex)),
  inMain: ({ sandbox, via, extraFlags }, use, { outputDir }) =>
    useStage({ sandbox, via, extraFlags, userData: outputDir }, use),
  inUnwatchedMain: ({ sandbox, via, extraFlags }, use, { outputDir }) =>
    useStage({ sandbox, via, extraFlags, userData: outputDir, isWatched: false }, use),
  inReleasedMain: ({ sandbox, via, extraFlags, release }, use, { outputDir }) => {
    const [userData, env] = [path.join(outputDir, 'released'), { STAGE_MAIN: release.mainUrl }];
    return useStage({ sandbox, via, extraFlags, userData, env }, use);
  },
});
