// Plain JavaScript, because it runs before anything that could compile TypeScript is installed.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../../', import.meta.url);

/** @type {(file: string) => number} */
const modifiedAt = (file) => statSync(new URL(file, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// `prepare` also runs at the end of an install, which must not be started again.
const isNeeded = process.argv.includes('--if-missing')
  ? modifiedAt('node_modules/tsx') === 0
  : modifiedAt('node_modules/.package-lock.json') < modifiedAt('package-lock.json');

if (isNeeded) {
  console.log('Installing dependencies...');
  const { status } = spawnSync(
    'npm ci --include=dev --ignore-scripts --no-dry-run --loglevel=error',
    {
      cwd: fileURLToPath(root),
      shell: true,
      stdio: 'inherit',
    },
  );
  process.exit(status ?? 1);
}
