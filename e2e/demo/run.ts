// `npm run demo` opens the demo. With no display, or with `-- --tour`, it clicks through it instead.
import path from 'node:path';
import { electronFlags, prepareElectron, withDisplay } from '../setup/electron.js';
import { attempt, run } from '../setup/shell.js';
import { hasDisplay } from '../setup/system.js';
import { buildDemo, demoFolder } from './build.js';
import { tour } from './tour.js';

const electron = await prepareElectron();
if (!hasDisplay) {
  console.log('There is no display, so the demo runs a scripted tour under Xvfb.');
  const again = withDisplay(process.execPath, [...process.execArgv, process.argv[1]!, '--tour']);
  process.exit(attempt(...again, { env: { ...process.env, ELECTRON_PATH: electron } }));
}

run('npm', ['run', '--silent', 'build']);
const main = await buildDemo();
if (!process.argv.includes('--tour')) process.exit(attempt(electron, [...electronFlags, main]));
await tour(electron, main, path.join(demoFolder, 'screenshot.png'), (line) =>
  console.log(`- ${line}`),
);
console.log('The tour passed.');
