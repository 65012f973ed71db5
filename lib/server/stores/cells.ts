import { isLongText } from '../../values/long-keys.js';
import { hashOf } from '../pages/recent-keys.js';
import type { StoreState } from './state.js';

/** Undefined for a store that takes none. */
export type StoreKey = string | number | undefined;

/** What one implementation has of one store, or of one key of a store. */
export class Cell {
  updated: StoreState | undefined;
  /** By the clock that numbers versions. */
  updatedAt = 0;
  droppedAt = 0;
  /** What the last read found, while there has been no update. */
  initial: StoreState | undefined;
  /** In main, for a utility process: the last state that it has sent, which its patches build on. */
  heard: StoreState | undefined;
  #users = 0;

  constructor(
    readonly route: number,
    readonly key: StoreKey,
    private readonly onUnused: (cell: Cell) => void,
  ) {}

  /** Each `retain` needs one `release`. */
  retain(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0) this.onUnused(this);
  }

  forget(): void {
    this.updated = this.initial = undefined;
  }
}

/** V8 would compare a long key with every other of its length. */
const bucketOf = (key: StoreKey): StoreKey => (isLongText(key) ? hashOf(key) : key);

/** The cells of one implementation. That of a key lasts while it is in use or has been updated. */
export class Cells {
  readonly #byRoute = new Map<number, Map<StoreKey, Cell[]>>();

  /** `onUnused` hears of a key that nobody reads or follows any more, and may forget its state. */
  constructor(private readonly onUnused?: (cell: Cell) => void) {}

  find(route: number, key: StoreKey): Cell | undefined {
    const bucket = this.#byRoute.get(route)?.get(bucketOf(key));
    return bucket?.find((cell) => cell.key === key);
  }

  /** The caller must retain or update the cell of a key. */
  open(route: number, key?: StoreKey): Cell {
    const known = this.find(route, key);
    if (known) return known;
    const cell = new Cell(route, key, this.#tidy);
    const buckets = this.#byRoute.get(route) ?? new Map<StoreKey, Cell[]>();
    const name = bucketOf(key);
    this.#byRoute.set(route, buckets.set(name, (buckets.get(name) ?? []).concat(cell)));
    return cell;
  }

  readonly #tidy = (cell: Cell): void => {
    if (cell.key === undefined) return;
    this.onUnused?.(cell);
    if (cell.updated) return;
    const buckets = this.#byRoute.get(cell.route)!;
    const name = bucketOf(cell.key);
    const others = buckets.get(name)!.filter((each) => each !== cell);
    if (others.length > 0) buckets.set(name, others);
    else buckets.delete(name);
  };
}
