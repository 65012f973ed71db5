import type { Disk } from '../access/scopes/disk.js';

function resolve(...paths: string[]): string {
  const names: string[] = [];
  for (const name of paths.join('/').split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return `/${names.join('/')}`;
}

/** For a story in a browser: paths are written as on macOS and Linux, and none is a link. */
export const NO_DISK: Disk = {
  path: {
    sep: '/',
    isAbsolute: (path) => path.startsWith('/'),
    resolve,
    dirname: (path) => resolve(path, '..'),
    basename: (path) => path.slice(path.lastIndexOf('/') + 1),
  },
  realPath: (path) => path,
  entryAt: () => undefined,
};
