// Where the app's own files are, for `is_app_file`.
import { isFileBelow } from '../access/app-files.js';
import { node, type NodeRuntime } from '../node/runtime.js';
import { quote } from '../wire/quote.js';
import type { Frame, Host } from './host.js';

function mainOf(folder: string, { fs, path }: NodeRuntime): string | undefined {
  try {
    const text = fs.readFileSync(path.join(folder, 'package.json'), 'utf8');
    const { main } = JSON.parse(text.trimStart()) as { main?: unknown };
    return typeof main === 'string' ? path.resolve(folder, main) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Given main's script, Electron takes that script's folder for the app's, and the pages lie beside
 * it. A package further up counts only if its own `main` is in the same subfolder as the script, so
 * that a stray package.json in a home folder does not bring in the downloads.
 */
function projectOf(appPath: string, runtime: NodeRuntime): string {
  const { path } = runtime;
  for (let folder = appPath; ; folder = path.dirname(folder)) {
    const main = mainOf(folder, runtime);
    const subfolderOf = (file: string): unknown => path.relative(folder, file).split(path.sep)[0];
    if (main) return subfolderOf(main) === subfolderOf(appPath) ? folder : appPath;
    if (folder === path.dirname(folder)) return appPath;
  }
}

/** `loadFile` starts at the app's path as it was given, and `__dirname` has its links resolved. */
function spellingsOf(folder: string, { fs }: NodeRuntime): string[] {
  try {
    return [folder, fs.realpathSync(folder)];
  } catch {
    return [folder];
  }
}

function folderUrlsOf(appPath: string, isPackaged: boolean): string[] {
  const runtime = node;
  if (!runtime) return [new URL(appPath, 'file:///').href];
  return spellingsOf(runtime.path.resolve(appPath), runtime)
    .map((folder) => (isPackaged ? folder : projectOf(folder, runtime)))
    .flatMap((folder) => (folder.endsWith('.asar') ? [folder, `${folder}.unpacked`] : folder))
    .map((folder) => runtime.url.pathToFileURL(folder).href);
}

export class AppFolder {
  /** Under `eipc/testing`, the app can change between pages. */
  #known: { appPath: string; isPackaged: boolean; urls: string[] } | undefined;

  constructor(private readonly host: Host) {}

  /** True if the frame's document came from one of the app's files, and otherwise why not. */
  judge(frame: Frame): true | string {
    const url = this.host.loadedFileOf(frame);
    if (url === undefined) return 'the page was not loaded from a file';
    const folders = this.#urls();
    const ignoresCase = node?.process.platform === 'win32';
    if (folders.some((folder) => isFileBelow(folder, url, ignoresCase))) return true;
    return `the page was loaded from ${quote(url)}, outside the app's folder ${quote(folders[0])}`;
  }

  #urls(): string[] {
    const { isPackaged } = this.host;
    const appPath = this.host.getAppPath();
    if (this.#known?.appPath !== appPath || this.#known.isPackaged !== isPackaged)
      this.#known = { appPath, isPackaged, urls: folderUrlsOf(appPath, isPackaged) };
    return this.#known.urls;
  }
}
