// `npm test` runs everything. `npm test -- unit [filter]` and `npm test -- e2e [filter]` run one part.
// `npm test -- unit-node24 [filter]` runs the unit tests on the Node of current Electron.
import path from 'node:path';
import { prepareElectron, withDisplay } from './setup/electron.js';
import { pinnedNode } from './setup/pinned-node.js';
import { attempt, run } from './setup/shell.js';

const [part, ...filters] = process.argv.slice(2);
if (part !== undefined && !['unit', 'unit-node24', 'e2e'].includes(part)) {
  console.error('Usage: npm test [-- unit|unit-node24|e2e [filter...]]');
  process.exit(2);
}

run('npm', ['run', '--silent', 'build']);
const codes: number[] = [];
const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...filters];
if (part === undefined || part === 'unit') codes.push(attempt(process.execPath, vitest));
if (part === 'unit-node24') {
  const node = pinnedNode();
  // On the path too, for what the tests start by name.
  const PATH = [path.dirname(node), process.env.PATH].join(path.delimiter);
  codes.push(attempt(node, vitest, { env: { ...process.env, PATH } }));
}
if (part === undefined || part === 'e2e') {
  const env = { ...process.env, ELECTRON_PATH: await prepareElectron() };
  codes.push(
    attempt(...withDisplay('npx', ['playwright', 'test', '--config', 'e2e', ...filters]), { env }),
  );
}
process.exit(codes.some((code) => code !== 0) ? 1 : 0);
