import { derived } from '../../wire/manifest.js';
import { isThenable } from '../../wire/objects.js';
import { warnOnce } from '../errors/log.js';
import type { Binding } from '../modules/bindings.js';
import { labelOf, type Route } from '../modules/services.js';
import type { Cell } from './cells.js';

/** Runs `watchFoo`, if there is one. Its failure is no reason to refuse the page. */
export function startWatcher(
  route: Route,
  cell: Cell,
  { implementation }: Binding,
  signal: AbortSignal,
): void {
  const name = derived.watch(route.member.name);
  const report = (error: unknown): void => {
    // A watcher that passes its signal on commonly ends with that signal's rejection.
    if (!signal.aborted)
      warnOnce(route, name, () => [`${labelOf(route)}: ${name} threw (logged once):`, error]);
  };
  try {
    const result = name in implementation && implementation[name]?.(cell.key, { signal });
    if (isThenable(result)) result.then(undefined, report);
  } catch (error) {
    report(error);
  }
}
