import type { WebContents } from 'electron';
import { isObject } from '../wire/objects.js';
import { quote } from '../wire/quote.js';
import { parseUrl } from '../wire/urls.js';
import { requireHub } from './hub.js';

function originIn(value: string): string {
  const url = parseUrl(value);
  if (url?.protocol === 'file:')
    throw new TypeError('grant takes a path, not a file: URL. Convert it with fileURLToPath.');
  if (!url?.host) {
    throw new TypeError(
      `grant takes an absolute path or an origin, such as "https://example.com", not ${quote(value)}.`,
    );
  }
  const origin = `${url.protocol}//${url.host}`.toLowerCase();
  if (origin.includes('*')) throw new TypeError('grant takes no pattern. Grant each origin.');
  // The app may believe that it grants only that path.
  if (url.href.toLowerCase().replace(/\/$/, '') !== origin)
    throw new TypeError(`grant takes an origin with nothing more, such as ${quote(origin)}.`);
  return origin;
}

/**
 * Puts a folder with all below it, one file, or an origin into a scope, which a schema names with
 * `within`. With a `webContents`, only that window has it. Gives the function that revokes it.
 */
export function grant(scope: string, value: string, webContents?: WebContents): () => void;
export function grant(scope: unknown, value: unknown, ...rest: unknown[]): () => void {
  const [window] = rest;
  if (typeof scope !== 'string' || scope === '')
    throw new TypeError("grant takes a scope's name first, as in grant('notes', folder).");
  if (typeof value !== 'string' || value.includes('\0')) {
    const hint = value === null ? " A file's path is null where a script made that file." : '';
    throw new TypeError(`grant takes an absolute path or an origin, as a string.${hint}`);
  }
  // `win?.webContents` of a window that has closed must not come to mean every window.
  if (rest.length > 0 && !(isObject(window) && 'mainFrame' in window)) {
    throw new TypeError(
      'grant takes a webContents last, such as call.sender. Leave it out to grant to every window.',
    );
  }
  const { host, scopes, pages, server } = requireHub('grant');
  const owner = window as object | undefined;
  const isPath = host.disk.path.isAbsolute(value);
  let remove: (() => void) | undefined = isPath
    ? scopes.addPath(scope, value, owner)
    : scopes.addOrigin(scope, originIn(value), owner);
  if (!isPath) pages.originsChanged();
  return () => {
    remove?.();
    remove = undefined;
    if (!isPath) pages.originsChanged();
    server.recheckKeysWithin(scope);
  };
}
