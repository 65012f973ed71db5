import { expect, test } from 'vitest';
import { whySandboxFails } from '../e2e/setup/system.js';
import { project } from './support/project.js';

test("where the system restricts user namespaces, the set-up says how to let Electron's sandbox start", () => {
  const { at } = project({ electron: '', 'chrome-sandbox': '', on: '1\n', off: '0\n' });
  const advice = ['on', 'off', 'absent'].map((setting) =>
    whySandboxFails(at('electron'), at(setting)),
  );
  expect(advice).toEqual([expect.stringContaining('sudo sysctl -w'), undefined, undefined]);
});
