import { estimateBytes } from '../validate/limits.js';
import { pack } from '../wire/codec.js';
import { EipcError } from '../wire/errors.js';
import { ITEM } from '../wire/messages.js';
import { isObject } from '../wire/objects.js';
import { UNCLONEABLE, type Exchange } from './exchange.js';

/** How far a producer may run ahead of its reader. */
const MAX_UNREAD_ITEMS = 512;
const MAX_UNREAD_BYTES = 4 * 1024 * 1024;

/** The sizes of the items that the page has not read yet. */
class Backlog {
  private readonly sizes: number[] = [];
  private bytes = 0;

  get isFull(): boolean {
    return this.sizes.length >= MAX_UNREAD_ITEMS || this.bytes >= MAX_UNREAD_BYTES;
  }

  /** Resuming at the first free place would break the flow into ever smaller packets. */
  get hasRoom(): boolean {
    return this.sizes.length <= MAX_UNREAD_ITEMS / 2 && this.bytes <= MAX_UNREAD_BYTES / 2;
  }

  add(size: number): void {
    this.sizes.push(size);
    this.bytes += size;
  }

  /** A page that claims more than it was sent gains no credit by it. */
  markRead(count: number): void {
    for (const size of this.sizes.splice(0, count)) this.bytes -= size;
  }
}

const isIterable = (value: unknown): value is AsyncIterable<unknown> =>
  isObject(value) && (Symbol.asyncIterator in value || Symbol.iterator in value);

/** Gives the item's size, or undefined if the stream has ended instead. */
function sendItem(exchange: Exchange, item: unknown): number | undefined {
  const checked = exchange.mayContinue() ? exchange.check(item) : undefined;
  if (!checked?.ok) return undefined;
  const packet = pack([ITEM, exchange.id, checked.value]);
  if (!exchange.page.pusher.post(exchange.side, packet))
    return void exchange.rejectResult(UNCLONEABLE);
  return typeof packet === 'string'
    ? packet.length
    : estimateBytes(checked.value, MAX_UNREAD_BYTES);
}

/** Leaving the loop early is what runs the generator's `finally`. */
export async function pumpStream(exchange: Exchange, items: unknown): Promise<void> {
  const backlog = new Backlog();
  let wake: (() => void) | undefined;
  exchange.onAbort = () => wake?.();
  exchange.onItemsRead = (count) => {
    backlog.markRead(count);
    if (backlog.hasRoom) wake?.();
  };
  try {
    if (!isIterable(items)) {
      exchange.rejectResult(
        'a [Stream] must return an async iterable. Write it as async *name() { yield item; }',
      );
      return exchange.release();
    }
    for await (const item of items) {
      const size = sendItem(exchange, item);
      if (size === undefined) {
        exchange.abort(new EipcError('CANCELLED', 'The stream was ended.'));
        break;
      }
      backlog.add(size);
      if (backlog.isFull && !exchange.isOver)
        await new Promise<void>((resolve) => (wake = resolve));
      if (exchange.isOver) break;
    }
    exchange.resolve(undefined);
  } catch (error) {
    exchange.threw(error);
  }
}
