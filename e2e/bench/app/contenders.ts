/** What a load may need beyond calls and events with plain data. */
export type Feature = 'calls' | 'bytes' | 'streams' | 'stores';

interface Entry {
  label: string;
  features: Feature[];
}

const EVERYTHING: Feature[] = ['calls', 'bytes', 'streams', 'stores'];

const contenders = {
  hand: { label: 'by hand', features: EVERYTHING },
  // The limit for one message at a time: it checks nothing, and does not handle errors.
  port: { label: 'a bare port', features: ['calls', 'bytes'] },
  // Its language has no type for bytes, and no streams.
  peer: { label: 'peer', features: ['calls', 'stores'] },
  // Callbacks are all that it has in place of streams, and the events load times those.
  comlink: { label: 'Comlink', features: ['calls', 'bytes'] },
  // These two keep no state for pages to follow.
  orpc: { label: 'oRPC', features: ['calls', 'bytes', 'streams'] },
  // On Electron 41, its subscription to a generator fails with "Symbol.asyncDispose already exists".
  trpc: { label: 'trpc-electron', features: ['calls', 'bytes'] },
  // It only shares state.
  zubridge: { label: 'zubridge', features: ['stores'] },
  eipc: { label: 'eipc', features: EVERYTHING },
  window: { label: 'eipc by `window[module]`', features: EVERYTHING },
} satisfies Record<string, Entry>;

export type Contender = keyof typeof contenders;
export const CONTENDERS: Record<Contender, Entry> = contenders;

/** Those that eipc aims to lead. */
export const LIBRARIES: Contender[] = ['peer', 'comlink', 'orpc', 'trpc', 'zubridge'];
