// `npm test` runs everything. `npm test -- unit [filter]` and `npm test -- e2e [filter]` run one part.
import { prepareElectron, withDisplay } from './setup/electron.js';
import { attempt, run } from './setup/shell.js';

const [part, ...filters] = process.argv.slice(2);
if (part !== undefined && part !== 'unit' && part !== 'e2e') {
  console.error('Usage: npm test [-- unit|e2e [filter...]]');
  process.exit(2);
}

run('npm', ['run', '--silent', 'build']);
const codes: number[] = [];
if (part !== 'e2e') codes.push(attempt('npx', ['vitest', 'run', ...filters]));
if (part !== 'unit') {
  const env = { ...process.env, ELECTRON_PATH: await prepareElectron() };
  codes.push(
    attempt(...withDisplay('npx', ['playwright', 'test', '--config', 'e2e', ...filters]), { env }),
  );
}
process.exit(codes.some((code) => code !== 0) ? 1 : 0);
