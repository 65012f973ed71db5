// Judges a URL by its text alone: on Windows, even looking up a share contacts its server.
import { parseUrl } from '../wire/urls.js';

/** Windows drops trailing dots and spaces, and an escaped separator could hide a `..`. */
const MAY_LEAD_OUT = /^[. ]+$|[/\\]/;

/** Chromium takes a "%" that starts no escape as itself. */
const decode = (name: string): string =>
  decodeURIComponent(name.replace(/%(?![\da-f]{2})/gi, '%25'));

/** The host, and then each name of the path. */
function namesIn(address: string, ignoresCase: boolean): string[] | undefined {
  const url = parseUrl(address);
  // Windows reads file:////server/share as a share.
  if (url?.protocol !== 'file:' || url.pathname.startsWith('//')) return undefined;
  try {
    const names = [url.host, ...url.pathname.split('/').filter(Boolean).map(decode)];
    // Beyond ASCII, JavaScript takes letters for the same that a disk keeps apart.
    return ignoresCase
      ? names.map((name) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()))
      : names;
  } catch {
    return undefined;
  }
}

/** Whether one `file:` URL lies below another. */
export function isFileBelow(folderUrl: string, url: string, ignoresCase: boolean): boolean {
  const folder = namesIn(folderUrl, ignoresCase);
  const file = namesIn(url, ignoresCase);
  if (!folder || !file || folder.some((name, at) => name !== file[at])) return false;
  const rest = file.slice(folder.length);
  return rest.length > 0 && !rest.some((name) => MAY_LEAD_OUT.test(name));
}
