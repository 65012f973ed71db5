import { parseUrl } from '../wire/urls.js';

/** What Electron says of a frame. Nothing here comes from the page. */
export interface FrameState {
  url: string;
  origin: string;
  isMainFrame: boolean;
  /** True if its document was loaded from one of the app's files, or else why not. */
  appFile?: true | string | undefined;
}

/** The values that conditions are compared with. One that is undefined fails every comparison. */
export interface Facts extends FrameState {
  conditions: Record<string, string | boolean | undefined>;
  /** What main has given the page's window. */
  roles: readonly string[];
  /** The scopes in which that window finds the frame's origin. */
  scopes: readonly string[];
}

/** `URL.origin` is "null" for `file:` and custom schemes, where Chromium has a real origin. */
export function originOf(url: URL | undefined): string | undefined {
  if (url?.protocol === 'blob:') return originOf(parseUrl(url.pathname));
  if (url?.protocol === 'file:') return 'file://';
  return url && `${url.protocol}//${url.host}`;
}

export function factsOf(
  frame: FrameState,
  roles: readonly string[] = [],
  scopes: readonly string[] = [],
): Facts {
  const url = parseUrl(frame.url);
  // A sandboxed page keeps a URL that is not its origin; an about:blank child has it the other way.
  const isVouchedFor = originOf(url) === frame.origin;
  const hasNoHost = url?.protocol === 'data:' || url?.protocol === 'about:';
  // In file://x/, x is a share's server, which is not the site or the app's host of that name.
  const isOnShare = url?.protocol === 'file:' && url.host !== '';
  return {
    ...frame,
    roles,
    scopes,
    conditions: {
      is_main_frame: frame.isMainFrame,
      is_about_blank: url?.protocol === 'about:' && url.pathname === 'blank',
      is_app_file: frame.appFile === true && frame.origin === 'file://',
      origin: isVouchedFor ? frame.origin : undefined,
      hostname: isVouchedFor && !isOnShare ? url?.hostname : undefined,
      protocol: isVouchedFor || hasNoHost ? url?.protocol : undefined,
      href: isVouchedFor || hasNoHost ? url?.href : undefined,
    },
  };
}

const MAX_SHOWN = 2048;

/** For a log or a reason. A password, a query or a fragment may be a secret, as may a `data:` page. */
export function withoutSecrets(url: string): string {
  if (url.startsWith('data:')) return 'data:';
  // A page can make it megabytes long. A host that is cut short may be the start of a password.
  const start = url.length > MAX_SHOWN ? url.slice(0, MAX_SHOWN).replace(/\/\/[^/]*$/, '//') : url;
  const upToPath = start.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
  // Some servers put a session's id after a semicolon.
  return upToPath.replace(/;.*/s, '');
}

/** Pages that share this get one line in the log. Windows of one origin differ by their roles. */
export const logTopicOf = ({ origin, roles }: Facts): string => [origin, ...roles].join(' ');

const BROWSER_SCHEMES =
  /^(https?|wss?|ftp|file|data|about|blob|filesystem|javascript|view-source|devtools|chrome(-[a-z]+)?):/;

export const hasCustomScheme = (url: string): boolean =>
  url.includes(':') && !BROWSER_SCHEMES.test(url);
