// A patch follows a row only within its list. One that went elsewhere arrives as a copy, and is
// swapped here for the row that the page already has.
import { isObject, isPlainObject } from '../../wire/objects.js';
import { Budget, NO_LIMITS } from '../budget.js';
import { Capture } from '../capture.js';
import { matchItems, NOT_FOUND } from './match-items.js';
import { applyPatch, Turnover } from './patch.js';

/** Whether it holds a cycle or a shared part, which a comparison by content does not see. */
function isTangled(value: unknown): boolean {
  const capture = new Capture(new Budget(NO_LIMITS));
  capture.of(value);
  return capture.tangles > 0;
}

function partsOf(holder: object): unknown[] {
  if (Array.isArray(holder)) return holder;
  return isPlainObject(holder) ? Object.values(holder) : [];
}

/** The objects among these values and inside them, outer ones first. */
function objectsIn(values: unknown[]): object[] {
  const found = new Set(values.filter(isObject));
  for (const object of found)
    for (const part of partsOf(object)) if (isObject(part)) found.add(part);
  return [...found];
}

/** Applies a patch so that a part keeps its identity wherever in the state it has moved. */
export function patchKeepingMoved(before: unknown, patch: unknown[], areTrees: boolean): unknown {
  const turnover = new Turnover();
  const after = applyPatch(before, patch, turnover);
  const { dropped, arrived, outdated, rebuilt } = turnover;
  // The last of each is the whole state, which has not moved.
  const gone = [...outdated.slice(0, -1), ...objectsIn(dropped)];
  const fresh = [
    ...rebuilt.slice(0, -1),
    ...objectsIn(areTrees ? arrived : arrived.filter((part) => !isTangled(part))),
  ];
  const sources = matchItems(gone, fresh);
  if (sources.every((from) => from === NOT_FOUND)) return after;
  const olds = new Map<unknown, object | undefined>(
    fresh.map((part, at) => [part, gone[sources[at]!]]),
  );
  const swap = (part: unknown): unknown => {
    if (part !== after && !olds.has(part)) return part;
    const old = olds.get(part);
    if (old && (areTrees || !isTangled(old))) return old;
    if (Array.isArray(part)) return part.map(swap);
    if (!isPlainObject(part)) return part;
    return Object.fromEntries(Object.entries(part).map(([key, it]) => [key, swap(it)]));
  };
  return swap(after);
}
