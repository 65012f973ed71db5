// `npm test` runs everything. `npm test -- unit [filter]` and `npm test -- e2e [filter]` run one part.
// `npm test -- unit-node24 [filter]` runs the unit tests on the Node of current Electron.
// `npm test -- e2e-oldest [filter]` runs some of the specs on the oldest supported Electron.
import path from 'node:path';
import { prepareElectron, withDisplay } from './setup/electron.js';
import { oldestElectron } from './setup/oldest-electron.js';
import { pinnedNode } from './setup/pinned-node.js';
import { attempt, run } from './setup/shell.js';

const [part, ...filters] = process.argv.slice(2);
if (part !== undefined && !['unit', 'unit-node24', 'e2e', 'e2e-oldest'].includes(part)) {
  console.error('Usage: npm test [-- unit|unit-node24|e2e|e2e-oldest [filter...]]');
  process.exit(2);
}

function playwright(config: string, electron: string): number {
  console.log(`Testing with ${electron}`);
  const command = withDisplay('npx', ['playwright', 'test', '--config', config, ...filters]);
  return attempt(...command, { env: { ...process.env, ELECTRON_PATH: electron } });
}

run('npm', ['run', '--silent', 'build']);
const codes: number[] = [];
const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...filters];
if (part === undefined || part === 'unit') codes.push(attempt(process.execPath, vitest));
if (part === 'unit-node24') {
  const node = await pinnedNode();
  // On the path too, for what the tests start by name.
  const PATH = [path.dirname(node), process.env.PATH].join(path.delimiter);
  codes.push(attempt(node, vitest, { env: { ...process.env, PATH } }));
}
if (part === undefined || part === 'e2e') codes.push(playwright('e2e', await prepareElectron()));
if (part === 'e2e-oldest')
  codes.push(playwright('e2e/oldest.config.ts', await prepareElectron(oldestElectron)));
process.exit(codes.some((code) => code !== 0) ? 1 : 0);
