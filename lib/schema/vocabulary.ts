// The words of the language with what they mean, for the checker and for editors.
import type { Bounds } from './model.js';

export const DECLARATION_KEYWORDS: readonly string[] = [
  'validator',
  'enum',
  'subtype',
  'structure',
  'union',
  'zod_reference',
  'error',
  'interface',
];

const builtInTypes = {
  string: 'Any text.',
  number: 'Any number but NaN.',
  boolean: '`true` or `false`.',
  unknown: 'Anything that structured clone can carry. Only its size is checked.',
  null: 'Only `null`.',
  void: 'No value.',
  bytes: 'A `Uint8Array`.',
  date: 'A valid `Date`.',
  bigint: 'A `bigint`.',
};

export type BuiltInType = keyof typeof builtInTypes;
export const BUILT_IN_TYPES: ReadonlyMap<string, string> = new Map(Object.entries(builtInTypes));
export const SHADOWABLE_TYPES: readonly string[] = ['bytes', 'date', 'bigint'];

function table<Entry>(entries: Record<string, Entry>): ReadonlyMap<string, Entry> {
  return new Map(Object.entries(entries));
}

export interface ConditionInfo {
  /** A `url` is compared with any operator, the others only with `is`. */
  type: 'url' | 'role' | 'boolean';
  doc: string;
}

export const CONDITIONS = table<ConditionInfo>({
  is_main_frame: {
    type: 'boolean',
    doc: 'Whether the page is top-level rather than in an iframe.',
  },
  is_packaged: { type: 'boolean', doc: 'Whether the app is packaged (`app.isPackaged`).' },
  is_about_blank: { type: 'boolean', doc: 'Whether the URL is `about:blank`.' },
  origin: { type: 'url', doc: 'Scheme, host and port, such as `"https://app.com"`.' },
  hostname: { type: 'url', doc: 'The host without its port, such as `"localhost"`.' },
  protocol: { type: 'url', doc: 'The scheme with its colon, such as `"https:"`.' },
  href: { type: 'url', doc: 'The whole URL. A page can change its own path.' },
  role: { type: 'role', doc: 'A role that main gave the window with `setRoles`.' },
});

export const RULE_FUNCTIONS: readonly string[] = ['AND', 'OR', 'dynamic_global'];
export const OPERATORS: readonly string[] = ['is', 'startsWith', 'endsWith'];

export interface RestrictionInfo {
  on: Bounds['base'][];
  takes: 'string' | 'number' | 'boolean';
  doc: string;
}

const WITH_LENGTH: Bounds['base'][] = ['string', 'bytes', 'array'];

export const RESTRICTIONS = table<RestrictionInfo>({
  minLength: {
    on: WITH_LENGTH,
    takes: 'number',
    doc: 'The fewest UTF-16 code units, bytes or items.',
  },
  maxLength: {
    on: WITH_LENGTH,
    takes: 'number',
    doc: 'The most UTF-16 code units, bytes or items.',
  },
  startsWith: { on: ['string'], takes: 'string', doc: 'A required prefix.' },
  endsWith: { on: ['string'], takes: 'string', doc: 'A required suffix.' },
  pattern: {
    on: ['string'],
    takes: 'string',
    doc: 'A regular expression, tested after the lengths.',
  },
  minValue: { on: ['number'], takes: 'number', doc: 'The lowest value allowed.' },
  maxValue: { on: ['number'], takes: 'number', doc: 'The highest value allowed.' },
  integer: { on: ['number'], takes: 'boolean', doc: 'Whether only whole numbers are allowed.' },
});

export interface TagInfo {
  on: 'interface' | 'member' | 'both';
  takes?: 'name' | 'number';
  doc: string;
}

export const TAGS = table<TagInfo>({
  RendererAPI: { on: 'interface', doc: 'Implemented in main, called from pages.' },
  MainAPI: { on: 'interface', doc: 'Implemented in a page, called from main.' },
  ContextBridge: { on: 'interface', doc: 'Exposed to the page, not just to its preload.' },
  Validator: { on: 'interface', takes: 'name', doc: 'The rule that a page must pass.' },
  LegacyAlias: { on: 'interface', takes: 'name', doc: 'A name that this interface used to have.' },
  Sync: { on: 'member', doc: 'Blocks the page until main answers.' },
  Event: { on: 'member', doc: 'Sent from main to pages.' },
  Queued: { on: 'member', doc: 'Keeps an event until a page that may hear it has a listener.' },
  Store: { on: 'member', doc: 'State that main keeps and pages follow.' },
  Stream: { on: 'member', doc: 'An async generator in main, `for await` in the page.' },
  NotImplemented: { on: 'member', doc: 'Has a type, but fails with `NOT_IMPLEMENTED`.' },
  RateLimit: { on: 'both', takes: 'number', doc: 'The most calls a second from one page.' },
  MaxSize: { on: 'both', takes: 'number', doc: 'The most bytes in one message from a page.' },
});

export const REFERENCE_SETTINGS: readonly string[] = ['import', 'type', 'schema'];
