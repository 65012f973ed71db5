// Tells a read that makes main do again what it has done for that page from one that does not.
import type { Connection } from '../pages/connection.js';
import { weightOfMessage } from '../pages/weight.js';
import type { Cell } from './cells.js';
import type { HeldState } from './held.js';
import type { StoreState } from './state.js';

/** By page: the keys that it has read. A subscription cannot tell, since a page may open another. */
const keysRead = new WeakMap<Connection, WeakSet<Cell>>();

function isRepeatOfKey({ page, route }: HeldState, cell: Cell, claimed?: number): boolean {
  const cells = keysRead.get(page) ?? new WeakSet();
  const wasRead = cells.has(cell);
  keysRead.set(page, cells.add(cell));
  const isFree =
    cell.updated?.version === claimed && route.service.settings.middleware.length === 0;
  return wasRead && !isFree;
}

function isRepeatOfStore(
  held: HeldState,
  cell: Cell,
  state: StoreState,
  claimed?: number,
): boolean {
  const { lastAsked, lastRead, route } = held;
  held.lastAsked = state.version;
  const hasLostIt = held.version === undefined || (claimed ?? lastRead) !== lastRead;
  const isSentAgain = held.isLost || (state.version === lastRead && hasLostIt);
  const isCopiedAgain = route.service.settings.middleware.length > 0 && lastAsked === state.version;
  const isCheckedAgain = !cell.updated && lastAsked !== undefined;
  return isSentAgain || isCopiedAgain || isCheckedAgain;
}

/** The weight of a state that main would send, copy or check once more for this page. */
export function noteRepeat(held: HeldState, cell: Cell, claimed: number | undefined): number {
  const state = cell.updated ?? cell.initial;
  if (!state) return 0;
  const isRepeat =
    cell.key === undefined
      ? isRepeatOfStore(held, cell, state, claimed)
      : isRepeatOfKey(held, cell, claimed);
  return isRepeat ? weightOfMessage(state.whole) : 0;
}
