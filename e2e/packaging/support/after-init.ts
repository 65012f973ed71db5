// What must hold of any project once `eipc init` has run.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { electronFlags } from '../../setup/electron.js';
import { bin, execute, succeed, whileRunning } from './commands.js';
import { newFolder } from './projects.js';
import { electronPath } from './shop-app.js';

export const npmRun = (script, ...args) => ['npm', 'run', '--silent', script, '--', ...args];

export async function expectInitToFinish(app, layout) {
  const first = await succeed(app, bin('eipc', 'init'));
  expect(first.stdout).toContain(`Found ${layout}.`);
  expect(first.stdout).not.toContain('Left for you');
  expect(first.stderr).toBe('');
  const second = await succeed(app, bin('eipc', 'init'));
  expect(second.stdout).toMatch(/There is nothing to change\.\n.* is up to date\.\n$/);
  await succeed(app, bin('eipc', 'check', '--strict'));
  await succeed(app, bin('eipc', 'types', '--check'));
}

/** A tool that starts Electron in its own way is given the flags by a function. */
const withFlags = (command) =>
  typeof command === 'function' ? command(electronFlags) : [...command, ...electronFlags];

/** Chromium's log has what pages and preloads write to their console. */
export async function expectGreeting(scratch, app, command, scheme, ownEnv = {}) {
  const env = {
    ELECTRON_ENABLE_LOGGING: '1',
    ELECTRON_EXEC_PATH: electronPath(),
    ELECTRON_OVERRIDE_DIST_PATH: path.dirname(electronPath()),
    XDG_CONFIG_HOME: newFolder(scratch, 'profile'),
    ...ownEnv,
  };
  await whileRunning(app, withFlags(command), env, async (printed) => {
    await expect
      .poll(printed, { timeout: 180_000 })
      .toMatch(/"Hello, world"|not exposed|Uncaught|Exited with/);
    expect(printed()).toContain(`"Hello, world"`);
    expect(printed()).toContain(`"own preload at ${scheme}:"`);
    expect(printed()).not.toContain('[eipc]');
  });
}

export const markPreload = (file) =>
  fs.appendFileSync(
    file,
    "\nconsole.log('own preload at ' + Reflect.get(globalThis, 'location').protocol);\n",
  );

/** A program without the types would take any module and any implementation. */
export async function expectMistakesToFail(app, checks) {
  for (const [file, right, wrong, check] of checks) {
    const text = fs.readFileSync(path.join(app, file), 'utf8');
    fs.writeFileSync(path.join(app, file), text.replace(right, wrong));
    expect((await execute(app, check)).stdout).toContain(`${file}(`);
    fs.writeFileSync(path.join(app, file), text);
  }
}
