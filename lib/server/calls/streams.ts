import { EipcError } from '../../wire/errors.js';
import { callMessage, ITEM } from '../../wire/messages.js';
import { isObject } from '../../wire/objects.js';
import { ONLY } from '../pages/downlink.js';
import { weightOfMessage } from '../pages/weight.js';
import type { Exchange } from './exchange.js';

/** How far a producer may run ahead. The lead doubles each time a reader gets through it quickly. */
const FIRST_LEAD = 256;
const MAX_LEAD = 8192;
const QUICKLY_MS = 10;
const MAX_UNREAD_BYTES = 4 * 1024 * 1024;

/** The sizes of the items that the page has not read yet. */
class Backlog {
  private readonly sizes: number[] = [];
  private bytes = 0;
  private lead = FIRST_LEAD;
  private lap = { read: 0, startedAt: performance.now() };

  constructor(private readonly maxBytes: number) {}

  get isFull(): boolean {
    return this.sizes.length >= this.lead || this.bytes >= this.maxBytes;
  }

  /** Resuming at the first free place would break the flow into ever smaller packets. */
  get hasRoom(): boolean {
    return this.sizes.length <= this.lead / 2 && this.bytes <= this.maxBytes / 2;
  }

  add(size: number): void {
    this.sizes.push(size);
    this.bytes += size;
  }

  /** A page that claims more than it was sent gains no credit by it. */
  markRead(count: number): void {
    const read = this.sizes.splice(0, count);
    for (const size of read) this.bytes -= size;
    this.lap.read += read.length;
    if (this.lap.read < this.lead) return;
    const now = performance.now();
    if (now - this.lap.startedAt < QUICKLY_MS) this.lead = Math.min(2 * this.lead, MAX_LEAD);
    this.lap = { read: 0, startedAt: now };
  }
}

function iteratorOf(value: unknown): AsyncIterator<unknown> | Iterator<unknown> | undefined {
  if (!isObject(value)) return undefined;
  const iterable = value as Partial<AsyncIterable<unknown> & Iterable<unknown>>;
  return iterable[Symbol.asyncIterator]?.() ?? iterable[Symbol.iterator]?.();
}

/** Gives the item's size, or undefined if the stream has ended instead. */
function sendItem(exchange: Exchange, item: unknown): number | undefined {
  const { connection, side, id } = exchange;
  const written = exchange.mayContinue() && exchange.writeResult(item);
  if (!written || !exchange.hasRoomFor(written)) return undefined;
  exchange.trace?.sentItem(connection, written);
  connection.downlink.post(ONLY[side], callMessage(ITEM, id, written));
  return weightOfMessage(written);
}

async function pump(
  exchange: Exchange,
  iterator: AsyncIterator<unknown> | Iterator<unknown>,
): Promise<void> {
  const backlog = new Backlog(exchange.page.account.share(1 / 8, MAX_UNREAD_BYTES));
  let wake: (() => void) | undefined;
  let isClosing = false;
  // This runs a generator's `finally`. It does not wait for the next item, which may never come.
  const close = (): void => {
    if (isClosing) return;
    isClosing = true;
    wake?.();
    Promise.resolve()
      .then(() => iterator.return?.())
      .then(
        () => exchange.release(),
        (error) => exchange.threw(error),
      );
  };
  exchange.onAbort = close;
  exchange.onItemsRead = (count) => {
    backlog.markRead(count);
    if (backlog.hasRoom) wake?.();
  };
  while (!exchange.isOver) {
    const { done, value } = await iterator.next();
    if (done) return exchange.resolve();
    const size = sendItem(exchange, value);
    if (size === undefined)
      return exchange.abort(new EipcError('CANCELLED', 'The stream was ended.'));
    backlog.add(size);
    if (backlog.isFull && !exchange.isOver) await new Promise<void>((resolve) => (wake = resolve));
  }
  close();
}

export async function pumpStream(exchange: Exchange, items: unknown): Promise<void> {
  try {
    const iterator = iteratorOf(items);
    if (iterator) return await pump(exchange, iterator);
    exchange.rejectResult(
      'a [Stream] must return an async iterable. Write it as async *name() { yield item; }',
    );
    exchange.release();
  } catch (error) {
    exchange.threw(error);
  }
}
