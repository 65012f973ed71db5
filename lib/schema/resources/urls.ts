// What a URL's text alone tells.
import { parseUrl } from '../../wire/urls.js';
import type { ResourceRule } from '../model.js';
import { anyOf } from '../suggest.js';

export const DEFAULT_SCHEMES = ['https'];

const SCHEME = /^[a-z][a-z\d+.-]*(?=:)/i;
/** Encoding an international host takes time by the square of its length. */
const OVERLONG_HOST = /^(?:https?|wss?|ftp|file):[/\\\t\n\r]*[^/\\\t\n\r?#][^/\\?#]{1024}/i;

/** `*.example.com` takes the hosts below that one, at any depth, and not that one itself. */
export function isHostIn(host: string, patterns: readonly string[]): boolean {
  return patterns.some((pattern) =>
    pattern.startsWith('*.')
      ? host.length >= pattern.length && host.endsWith(pattern.slice(1))
      : host === pattern,
  );
}

/** Gives the URL, or else what was expected. It leaves `within` to the caller. */
export function readUrl(sent: string, rule: ResourceRule): URL | string {
  const { schemes = DEFAULT_SCHEMES, hosts } = rule;
  const text = sent.trim();
  if (!schemes.includes(SCHEME.exec(text)?.[0].toLowerCase() ?? ''))
    return `a URL that starts with ${anyOf(schemes.map((scheme) => `${scheme}:`))}`;
  const url = OVERLONG_HOST.test(text) ? undefined : parseUrl(text);
  if (!url) return 'a valid URL';
  if (url.username || url.password) return 'a URL with no user name or password';
  // The host of a custom scheme keeps its case.
  if (hosts && !isHostIn(url.hostname.toLowerCase(), hosts)) return `a URL at ${anyOf(hosts)}`;
  return url;
}
