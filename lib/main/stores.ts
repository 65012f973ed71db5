import { isDeepStrictEqual } from 'node:util';
import { pack, type Packed } from '../wire/codec.js';
import { derived } from '../wire/manifest.js';
import { PATCH, STATE } from '../wire/messages.js';
import { isTooDeepToClone } from '../wire/objects.js';
import type { Binding } from './bindings.js';
import { copyTree, diff } from './diff.js';
import { UNCLONEABLE, type Exchange } from './exchange.js';
import { audienceOf, type Page } from './page.js';
import { invalidArgument, type Route } from './services.js';

/** The last update of a store. `value` is main's own copy, so the app may go on changing its own. */
export interface StoreState {
  value: unknown;
  version: number;
  isTree: boolean;
}

/** One clock for all of a store's implementations, so that a page can tell older from newer. */
const nextVersion = (route: Route): number => ++route.version;

function noteSent({ versions, highestVersions }: Page, route: Route, version: number): void {
  versions.set(route, version);
  highestVersions.set(route, Math.max(version, highestVersions.get(route) ?? 0));
}

function capture(route: Route, input: unknown): StoreState {
  const checked = route.validator.checkResult(input);
  if (!checked.ok) throw invalidArgument(route, checked.reason);
  if (checked.borrows && isTooDeepToClone(checked.value)) throw invalidArgument(route, UNCLONEABLE);
  const version = nextVersion(route);
  try {
    return {
      value: checked.borrows ? copyTree(checked.value) : checked.value,
      version,
      isTree: true,
    };
  } catch {
    // Not a plain tree: it is cloned, and always sent whole.
  }
  try {
    return { value: structuredClone(checked.value), version, isTree: false };
  } catch {
    throw invalidArgument(route, UNCLONEABLE);
  }
}

/** A page that has the previous state gets a patch, and any other the whole state. */
export function updateStore(route: Route, binding: Binding, input: unknown, pages: Page[]): void {
  const previous = binding.states.get(route);
  const state = capture(route, input);
  binding.states.set(route, state);
  let whole: Packed | undefined;
  let patch: Packed | undefined;
  for (const page of pages) {
    const packed =
      previous?.isTree && state.isTree && page.versions.get(route) === previous.version
        ? (patch ??= pack([
            PATCH,
            route.id,
            state.version,
            previous.version,
            diff(previous.value, state.value),
          ]))
        : (whole ??= pack([STATE, route.id, state.version, state.value], state.isTree));
    noteSent(page, route, state.version);
    page.pusher.post(audienceOf(route.service), packed);
  }
}

/** Replies with `[version, state]`. */
export function readStore(exchange: Exchange, binding: Binding): void {
  const { page, route } = exchange;
  const { implementation } = binding;
  const atStart = binding.states.get(route);
  const version = nextVersion(route);
  // Middleware gets a copy, so that what it changes reaches this page alone.
  const hasMiddleware = route.service.settings.middleware.length > 0;
  const read = (): unknown => {
    if (!atStart) return implementation[derived.initialState(route.member.name)]!(exchange.call);
    return hasMiddleware ? structuredClone(atStart.value) : atStart.value;
  };
  const reply = (state: Omit<StoreState, 'isTree'>): void => {
    noteSent(page, route, state.version);
    exchange.resolve([state.version, state.value]);
  };
  exchange.run(read, (result) => {
    if (!exchange.mayContinue()) return exchange.release();
    const serving = route.service.bindings.serving(page) ?? binding;
    // While this read was waiting, another implementation or an update may have come.
    if (serving !== binding || serving.implementation !== implementation)
      return readStore(exchange, serving);
    const latest = binding.states.get(route);
    if (latest && (!atStart || isDeepStrictEqual(result, atStart.value))) {
      // The page may hold something numbered higher, from another implementation or a middleware.
      if (latest.version < (page.highestVersions.get(route) ?? 0))
        latest.version = nextVersion(route);
      return reply(latest);
    }
    const checked = exchange.check(result);
    if (checked.ok) reply({ version, value: checked.value });
    exchange.release();
  });
}
