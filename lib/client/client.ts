import { CANCELLED, type CallOptions } from '../wire/cancellation.js';
import { fromWireError, type WireError } from '../wire/errors.js';
import type { Transport } from '../wire/link.js';
import {
  CANCEL,
  FAILURE,
  ITEM,
  LINK_ENDED,
  MOVED,
  MODULES_CHANGED,
  RESULT,
  type Message,
  type Received,
  type ServingProcess,
} from '../wire/messages.js';
import { Calls, errorIn, notSent, unsendable } from './calls.js';
import type { Channel, SyncAnswer } from './channel.js';
import { report } from './listeners.js';
import type { Member } from './members.js';
import { Router } from './router.js';

/** One side of a page: it makes the calls, and hands what comes to whoever waits for it. */
export class Client extends Calls {
  readonly router: Router;
  /** For events, store updates and main's questions. */
  readonly byRoute = new Map<number, (message: Received) => void>();
  onQuestionCancelled: ((id: number) => void) | undefined;
  onModulesChanged: (() => void) | undefined;

  constructor(link: Transport) {
    super(link.side);
    this.router = new Router(link, this.#handle, (closed, error) =>
      this.failCallsOn(closed, error),
    );
  }

  requestSync(member: Member, args: unknown[], options: CallOptions): SyncAnswer {
    const channel = this.outletFor(member.route);
    const obstacle = options.signal?.aborted ? CANCELLED : channel.failure;
    if (obstacle) throw fromWireError(obstacle, member.label);
    let call: Message | undefined;
    let answer: SyncAnswer;
    try {
      call = this.write((this.lastId += 2), member, args);
      answer = channel.sendSync(call);
    } catch (error) {
      throw fromWireError((call ? notSent : unsendable)(error), member.label);
    }
    if (answer.reply.type === FAILURE) throw errorIn(answer.reply, member);
    return answer;
  }

  protected outletFor(route: number): Channel {
    return this.router.forCall(route);
  }

  readonly #handle = (message: Received): void => {
    const { type, id, route, leaves, start } = message;
    try {
      if (type === RESULT || type === FAILURE || type === ITEM) this.takeReply(message);
      else if (type === CANCEL) this.onQuestionCancelled?.(id);
      else if (type === MODULES_CHANGED) this.onModulesChanged?.();
      else if (type === MOVED) this.router.move(leaves[start] as ServingProcess);
      else if (type === LINK_ENDED) this.router.endLink(route, id, leaves[start] as WireError);
      else this.byRoute.get(route)?.(message);
    } catch (error) {
      report(error);
    }
  };
}
