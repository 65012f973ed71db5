// Each folder holds programs that compile and run against the release that it is named after. They
// stand for apps that nobody will edit, so mend eipc when one fails, and leave the program as it is.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/project.js';

const RELEASES = ['91e73c6', 'cfe5000'];
const LOOSE = {
  "electron-vite's settings": { noImplicitAny: false },
  'no strict setting': { strict: false },
};
const COMMON = { module: 'nodenext', skipLibCheck: true };

describe.each(RELEASES)('the programs written against %s', (release) => {
  const folder = path.join(import.meta.dirname, release);
  const names = fs.readdirSync(folder);

  function upgraded() {
    const app = project({ 'package.json': '{ "type": "module" }' });
    for (const name of names) app.write(name, fs.readFileSync(path.join(folder, name)));
    expect(app.eipc('check', '--strict')).toMatchObject({ status: 0 });
    expect(app.eipc('types')).toMatchObject({ status: 0 });
    return app;
  }

  test('compile under strict, and run', () => {
    const { tsc, node } = upgraded();
    expect(tsc({ ...COMMON, noEmit: false, outDir: 'out' })).toBe('');
    for (const name of names.filter((each) => each.endsWith('.ts')))
      expect(node(`out/${name.replace(/ts$/, 'js')}`), name).toEqual({ status: 0, output: '' });
  });

  test.each(Object.entries(LOOSE))('compile with %s', (_, options) => {
    expect(upgraded().tsc({ ...COMMON, ...options })).toBe('');
  });
});
