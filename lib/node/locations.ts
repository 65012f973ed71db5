import { requireNode } from './runtime.js';

/** Under jsdom there are two `URL` classes, and Node's functions take only their own. */
const isUrl = (value: unknown): value is URL =>
  Object.prototype.toString.call(value) === '[object URL]';

export const isLocation = (value: unknown): value is string | URL =>
  isUrl(value) || (typeof value === 'string' && value !== '');

/** The absolute path for a path or a file URL. */
export function resolveLocation(location: string | URL, folder: string): string {
  const { path, url } = requireNode();
  return isUrl(location) || location.startsWith('file:')
    ? url.fileURLToPath(`${location}`)
    : path.resolve(folder, location);
}
