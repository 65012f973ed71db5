// The words of the language with what they mean, for the checker and for editors.
import type { Bounds, ResourceType } from './model.js';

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

const resourceTypes: Record<ResourceType, string> = {
  url: 'A URL with no user name or password. It must be `https`, unless `schemes` says otherwise.',
  path: 'A path in the scope that `within` names. Main gets it absolute, with its links resolved.',
  filename: 'One name that is safe to join to a folder on every platform.',
  file: 'A `File` in the page, and `{ name, type, size, path }` in main.',
};

export type BuiltInType = keyof typeof builtInTypes;
export const BUILT_IN_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({ ...builtInTypes, ...resourceTypes }),
);
export const RESOURCE_TYPES = Object.keys(resourceTypes) as readonly string[];
export const SHADOWABLE_TYPES: readonly string[] = ['bytes', 'date', 'bigint', ...RESOURCE_TYPES];
/** The built-in types that take restrictions, and so can be a subtype's parent. */
export const BASE_TYPES: readonly string[] = ['string', 'number', 'bytes', ...RESOURCE_TYPES];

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
  is_app_file: {
    type: 'boolean',
    doc: "Whether the page was loaded from a file inside the app's own folder or archive.",
  },
  origin: { type: 'url', doc: 'Scheme, host and port, such as `"https://app.com"`.' },
  hostname: { type: 'url', doc: 'The host without its port, such as `"localhost"`.' },
  protocol: { type: 'url', doc: 'The scheme with its colon, such as `"https:"`.' },
  href: { type: 'url', doc: 'The whole URL. A page can change its own path.' },
  role: { type: 'role', doc: 'A role that main gave the window with `setRoles`.' },
});

export const RULE_FUNCTIONS: readonly string[] = ['AND', 'OR', 'dynamic_global'];
export const OPERATORS: readonly string[] = ['is', 'startsWith', 'endsWith', 'within'];

export interface RestrictionInfo {
  on: Bounds['base'][];
  takes: 'string' | 'number' | 'boolean' | 'list';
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
  schemes: { on: ['url'], takes: 'list', doc: 'The schemes allowed, as in `["https" "mailto"]`.' },
  hosts: {
    on: ['url'],
    takes: 'list',
    doc: 'The hosts allowed, as in `["example.com" "*.example.com"]`.',
  },
  within: {
    on: ['url', 'path'],
    takes: 'string',
    doc: 'The scope that it must lie in. Main fills a scope with `grant`.',
  },
  extensions: {
    on: ['path', 'filename', 'file'],
    takes: 'list',
    doc: 'The endings allowed, in any case, as in `["md" "txt"]`.',
  },
});

export interface TagInfo {
  on: 'interface' | 'member' | 'both';
  takes?: 'name' | 'number' | 'question';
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
  Store: {
    on: 'member',
    doc: 'State that main keeps and pages follow. With an argument, one for each key.',
  },
  Stream: { on: 'member', doc: 'An async generator in main, `for await` in the page.' },
  Confirm: { on: 'member', takes: 'question', doc: 'Asks the user before each call runs.' },
  NotImplemented: { on: 'member', doc: 'Has a type, but fails with `NOT_IMPLEMENTED`.' },
  RateLimit: { on: 'both', takes: 'number', doc: 'The most calls a second from one page.' },
  MaxSize: { on: 'both', takes: 'number', doc: 'The most bytes in one message from a page.' },
});

export const REFERENCE_SETTINGS: readonly string[] = ['import', 'type', 'schema'];
