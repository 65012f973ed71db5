import { expect } from 'vitest';
import { project } from '../../support/project.js';

export const ELECTRON = "import { ipcMain, ipcRenderer, shell } from 'electron';\n";

/** Drafts a project of these files, and has the draft checked. `members` and `types` have no comments. */
export function drafted(files, { isInstalled = false } = {}) {
  const made = project({ 'package.json': '{}', ...files });
  if (isInstalled) made.install();
  const { status, output } = made.eipc('draft');
  expect(status, output).toBe(0);
  expect(made.eipc('check', '--strict').output).toContain('0 errors, 0 warnings');
  const text = made.read('app.eipc');
  const blocks = text.replace(/^ *\/\/.*\n/gm, '').split(/\n\n(?=\S)/);
  const oneLine = (part) =>
    part.replace(/\s+/g, ' ').replace(/\( /g, '(').replace(/ \)/g, ')').trim();
  const interfaces = blocks.flatMap((block) => {
    const [, name, body] = /^interface (\w+) \{\n([^]*)\}/m.exec(block) ?? [];
    return name ? [[name, body.split('\n\n').map(oneLine)]] : [];
  });
  return {
    ...made,
    output,
    text,
    interfaces: Object.fromEntries(interfaces),
    members: interfaces.flatMap(([, members]) => members).sort(),
    types: blocks.filter((block) => /^(structure|union|enum) /.test(block)).map(oneLine),
  };
}
