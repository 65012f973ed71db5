import { LEAVE, memberMessage, plainBody, type Received } from '../../wire/messages.js';
import type { AdmittedCall, Remote, RemoteRead } from '../modules/bindings.js';
import type { Route } from '../modules/services.js';
import { Cells, type Cell } from './cells.js';
import { StoreState } from './state.js';

/** Main's own subscription to a key, or to a store that takes none. */
interface Copy {
  /** 0 for a store that takes no key. */
  id: number;
  cell: Cell;
  isFollowed: boolean;
}

/** For all bindings, so that a late message of one cannot be taken for a key of its successor. */
let lastId = 0;

/** Main's copies of the states of a process. It follows a key there while a page follows it here. */
export class RemoteStates {
  readonly cells = new Cells((cell) => this.#leave(cell));
  readonly #byCell = new Map<Cell, Copy>();
  readonly #byId = new Map<number, Copy>();

  constructor(private readonly remote: Remote) {}

  readonly read: RemoteRead = (call: AdmittedCall, { key, keyLeaves }, asksForUpdates) => {
    const cell = this.cells.open(call.route.id, key).retain();
    const copy = this.#copyOf(cell);
    copy.isFollowed ||= asksForUpdates;
    const leaves = key === undefined ? [null, 0] : [...keyLeaves, 0, copy.id, asksForUpdates];
    return this.remote
      .read(call, plainBody(...leaves), (reply) => ({
        state: cell.heard!,
        isUpdate: reply.leaves[reply.start] === true,
      }))
      .finally(() => cell.release());
  };

  /** Undefined for a key that main has left. */
  cellOf({ route, id }: Received): Cell | undefined {
    return id === 0 ? this.cells.open(route) : this.#byId.get(id)?.cell;
  }

  take(route: Route, cell: Cell, message: Received): StoreState {
    this.#copyOf(cell);
    return (cell.heard = StoreState.received(route.state, message, cell.heard));
  }

  /** For a store that another implementation serves now. */
  forgetUpdates(route: Route): void {
    for (const cell of this.#byCell.keys()) if (cell.route === route.id) cell.updated = undefined;
  }

  /** For when the process has ended. */
  forgetAll(): void {
    for (const copy of this.#byCell.values()) {
      copy.cell.updated = copy.cell.initial = copy.cell.heard = undefined;
      copy.isFollowed = false;
    }
  }

  #copyOf(cell: Cell): Copy {
    const known = this.#byCell.get(cell);
    if (known) return known;
    const id = cell.key === undefined ? 0 : ++lastId;
    const copy = { id, cell, isFollowed: false };
    this.#byCell.set(cell, copy);
    if (id > 0) this.#byId.set(id, copy);
    return copy;
  }

  #leave(cell: Cell): void {
    const copy = this.#byCell.get(cell);
    cell.forget();
    if (!copy) return;
    this.#byCell.delete(cell);
    this.#byId.delete(copy.id);
    if (copy.isFollowed) this.remote.post(memberMessage(LEAVE, cell.route, plainBody(copy.id)));
  }
}
