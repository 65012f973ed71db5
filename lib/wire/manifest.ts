/** `question` is a method of a [MainAPI]: main asks, the page answers. */
export type MemberKind = 'call' | 'sync' | 'event' | 'store' | 'stream' | 'question';

export interface InterfaceManifest {
  name: string;
  aliases: string[];
  /** The names of the members with that tag. */
  notImplemented?: string[];
  /** Members are numbered from here, in order. Messages carry these numbers, never names. */
  firstRoute: number;
  members: [name: string, kind: MemberKind, variant?: 'queued' | 'keyed'][];
}

export type EnumManifest = [name: string, options: [name: string, value: string][]];

export const enumObjects = (enums: EnumManifest[]): Record<string, unknown> =>
  Object.fromEntries(
    enums.map(([name, options]) => [name, Object.freeze(Object.fromEntries(options))]),
  );

/** What one side of a page may use of a module. */
export interface ModuleManifest {
  name: string;
  /** An array of `InterfaceManifest` as JSON, which crosses faster than objects. */
  interfaces: string;
  /** The enums that they use. */
  enums: EnumManifest[];
  /** Their `TypeManifest` as JSON, which is parsed when a value first crosses. */
  types: string;
  isBridged: boolean;
  /** Tells a module from an earlier one of its name. */
  firstRoute: number;
  /** Whether the page could still be given more of it, say by a role. */
  hasMore?: boolean;
}

const capitalize = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The names that events and stores take in pages, implementations and dispatchers. */
export const derived = {
  listener: (event: string): string => `on${capitalize(event)}`,
  dispatch: (event: string): string => `dispatch${capitalize(event)}`,
  store: (store: string): string => `${store}Store`,
  initialState: (store: string): string => `getInitial${capitalize(store)}State`,
  update: (store: string): string => `update${capitalize(store)}Store`,
  edit: (store: string): string => `edit${capitalize(store)}Store`,
  drop: (store: string): string => `drop${capitalize(store)}Store`,
  watch: (store: string): string => `watch${capitalize(store)}`,
  hook: (store: string): string => `use${capitalize(store)}Store`,
};
