/** What Electron says of a frame. Nothing here comes from the page. */
export interface FrameState {
  url: string;
  origin: string;
  isMainFrame: boolean;
}

/** The values that conditions are compared with. One that is undefined fails every comparison. */
export interface Facts extends FrameState {
  conditions: Record<string, string | boolean | undefined>;
  /** What main has given the page's window. */
  roles: readonly string[];
}

export function parseUrl(url: string): URL | undefined {
  try {
    return new URL(url);
  } catch {
    return undefined;
  }
}

/** `URL.origin` is "null" for `file:` and custom schemes, where Chromium has a real origin. */
export function originOf(url: URL | undefined): string | undefined {
  if (url?.protocol === 'blob:') return originOf(parseUrl(url.pathname));
  if (url?.protocol === 'file:') return 'file://';
  return url && `${url.protocol}//${url.host}`;
}

export function factsOf(frame: FrameState, roles: readonly string[] = []): Facts {
  const url = parseUrl(frame.url);
  // A sandboxed page keeps a URL that is not its origin; an about:blank child has it the other way.
  const isVouchedFor = originOf(url) === frame.origin;
  const hasNoHost = url?.protocol === 'data:' || url?.protocol === 'about:';
  return {
    ...frame,
    roles,
    conditions: {
      is_main_frame: frame.isMainFrame,
      is_about_blank: url?.protocol === 'about:' && url.pathname === 'blank',
      origin: isVouchedFor ? frame.origin : undefined,
      hostname: isVouchedFor ? url?.hostname : undefined,
      protocol: isVouchedFor || hasNoHost ? url?.protocol : undefined,
      href: isVouchedFor || hasNoHost ? url?.href : undefined,
    },
  };
}

/** Pages that share this get one line in the log. Windows of one origin differ by their roles. */
export const logTopicOf = ({ origin, roles }: Facts): string => [origin, ...roles].join(' ');

const BROWSER_SCHEMES =
  /^(https?|wss?|ftp|file|data|about|blob|filesystem|javascript|view-source|devtools|chrome(-[a-z]+)?):/;

export const hasCustomScheme = (url: string): boolean =>
  url.includes(':') && !BROWSER_SCHEMES.test(url);
