// Does what a packager does: Electron under another name, with the app in resources/app.asar.
import fs from 'node:fs';
import path from 'node:path';
import { createPackageWithOptions } from '@electron/asar';
import { newFolder } from './projects.js';
import { electronPath } from './shop-app.js';

const isMac = process.platform === 'darwin';
const RESOURCES = isMac ? 'Contents/Resources' : 'resources';

/** Hard links spare 200 MB a copy. Nothing ever writes to these files. */
function linkOrCopy(from, to) {
  // macOS may report any of a file's names as the running program's.
  if (isMac) return fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

export function mirror(from, to, leftOut = []) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map((folder) => path.join(folder, entry.name));
    if (leftOut.includes(source)) continue;
    if (entry.isDirectory()) mirror(source, target, leftOut);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else linkOrCopy(source, target);
  }
}

/** Electron as a packager takes it: with no app inside. */
export function bareElectron(scratch) {
  const electron = fs.realpathSync(electronPath());
  const distribution = path.resolve(electron, isMac ? '../../..' : '..');
  const root = path.join(newFolder(scratch, 'packaged'), isMac ? 'Shop.app' : 'shop');
  const defaultApps = ['app', 'default_app.asar'].map((name) =>
    path.join(distribution, RESOURCES, name),
  );
  mirror(distribution, root, defaultApps);
  return { root, original: path.join(root, path.relative(distribution, electron)) };
}

/** Gives the command that starts the packaged app, and the path of its archive. */
export async function packageApp(scratch, folder, asarOptions = {}) {
  const { root, original } = bareElectron(scratch);
  const executable = path.join(path.dirname(original), `shop${path.extname(original)}`);
  linkOrCopy(original, executable);
  const archive = path.join(root, RESOURCES, 'app.asar');
  await createPackageWithOptions(folder, archive, asarOptions);
  return { command: [executable], archive };
}
