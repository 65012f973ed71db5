// The only way to Node for main and eipc/testing, whose one build also runs in a browser. A second
// build would need an export condition, and Jest, Vitest and bundlers of main may all say "browser".
const { process } = globalThis as { process?: Partial<NodeJS.Process> };

/** A bundler's stand-in for `process` has no `getBuiltinModule`. */
function findNode() {
  if (!process?.getBuiltinModule) return undefined;
  return {
    process: process as NodeJS.Process,
    events: process.getBuiltinModule('node:events'),
    fs: process.getBuiltinModule('node:fs'),
    module: process.getBuiltinModule('node:module'),
    path: process.getBuiltinModule('node:path'),
    timers: process.getBuiltinModule('node:timers'),
    url: process.getBuiltinModule('node:url'),
    util: process.getBuiltinModule('node:util'),
  };
}

export type NodeRuntime = NonNullable<ReturnType<typeof findNode>>;

/** Undefined in a browser. */
export const node: NodeRuntime | undefined = findNode();

const OLDEST_ELECTRON = 33;

/** For an Electron whose Node cannot serve eipc. */
export function whyTooOld(): string | undefined {
  const version = process?.versions?.electron;
  if (!version || parseInt(version) >= OLDEST_ELECTRON) return undefined;
  return `eipc needs Electron ${OLDEST_ELECTRON} or later, and this is ${version}.`;
}

export function requireNode(): NodeRuntime {
  if (node) return node;
  throw new Error('eipc reads files with Node 20.18 or a later 20, or with Node 22.3 or later.');
}

/** True where that cannot be told: in a browser, and for the signals of jsdom and happy-dom. */
export function mayHaveAbortListener(signal: AbortSignal): boolean {
  try {
    return !node || node.events.getEventListeners(signal, 'abort').length > 0;
  } catch {
    return true;
  }
}
