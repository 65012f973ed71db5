// [Confirm]: an admitted call waits here for the user's yes.
import { isThenable } from '../../wire/objects.js';
import type { Exchange } from '../calls/exchange.js';
import { refuse } from '../calls/refusals.js';
import { warnOnce } from '../errors/log.js';
import { labelOf } from '../modules/services.js';
import type { Account } from '../pages/account.js';
import type { ShowDialog } from './dialog.js';
import { showArguments } from './show-arguments.js';

const NOT_CONFIRMED = 'the call was not confirmed';

/** One page's calls that need a yes. They are asked about one at a time, in the order made. */
class ConsentQueue {
  /** With what starts each. Their exchanges keep them charged to the page. */
  readonly #waiting = new Map<Exchange, () => void>();
  #isAsking = false;
  #wasLastRefused = false;
  #isSilenced = false;

  constructor(private readonly showDialog: ShowDialog | undefined) {}

  add(exchange: Exchange, start: () => void): void {
    this.#waiting.set(exchange, start);
    // The one that is being asked about keeps its place until the answer, or a page could open
    // dialog after dialog by cancelling.
    exchange.onAbort = () => this.#waiting.delete(exchange) && exchange.release();
    this.#askNext();
  }

  #askNext(): void {
    for (const [exchange, start] of this.#waiting) {
      if (this.#isAsking) return;
      this.#waiting.delete(exchange);
      if (exchange.mayContinue()) this.#ask(exchange, start);
      else exchange.release();
    }
  }

  /** An answer that is there at once is taken at once, so that call keeps its place in the order. */
  #ask(exchange: Exchange, start: () => void): void {
    const why = this.#isSilenced
      ? 'nobody was asked, since the user has refused all further requests of this page'
      : NOT_CONFIRMED;
    const finish = (answer: unknown): void => {
      this.#isAsking = false;
      conclude(exchange, answer, start, why);
    };
    const failed = (error: unknown): false => {
      const { route } = exchange;
      // Rejecting is a usual way to heed the signal.
      if (!exchange.isOver)
        warnOnce(route, 'confirm threw', () => [`Confirming ${labelOf(route)} failed:`, error]);
      return false;
    };
    this.#isAsking = true;
    let answer: unknown;
    try {
      answer = this.#answerTo(exchange);
    } catch (error) {
      answer = failed(error);
    }
    if (!isThenable(answer)) return finish(answer);
    void Promise.resolve(answer)
      .catch(failed)
      .then((settled) => {
        finish(settled);
        this.#askNext();
      });
  }

  #answerTo({ route, call, page }: Exchange): unknown {
    const { confirm } = route.service.settings;
    const question = route.member.confirm!;
    if (confirm) return confirm(question, call);
    if (this.#isSilenced) return false;
    const names = route.member.parameters.map(({ name }) => name.text);
    const shown = this.showDialog?.({
      question,
      detail: showArguments(names, call.args),
      // A script that asks without end would otherwise lock the user out of the window.
      offersSilence: this.#wasLastRefused,
      sender: page.where.sender!,
      signal: call.signal,
    });
    if (!shown) throw new Error('There is no dialog here. Pass { confirm } to registerSchema.');
    return shown.then(({ isAllowed, silences }) => {
      this.#wasLastRefused = !isAllowed;
      this.#isSilenced = silences;
      return isAllowed;
    });
  }
}

function conclude(exchange: Exchange, answer: unknown, start: () => void, why: string): void {
  const { page, route } = exchange;
  if (!exchange.mayContinue()) return exchange.release();
  // A dialog's whole result, returned by mistake, would be truthy for "No" too.
  if (answer === true) return start();
  if (answer !== false) {
    warnOnce(route, 'confirm result', () => [
      `confirm must give true or false. For ${labelOf(route)} it gave a value of type ${typeof answer}, which counts as no.`,
    ]);
  }
  exchange.turnDown(refuse(page, route, 'CANCELLED', NOT_CONFIRMED, why).error);
}

/** By account, which a second hello does not renew. */
const queues = new WeakMap<Account, ConsentQueue>();

/** Calls `start` once the user has agreed, if the page still has access. Otherwise the call is ended. */
export function awaitConsent(
  exchange: Exchange,
  showDialog: ShowDialog | undefined,
  start: () => void,
): void {
  const { account } = exchange.page;
  const queue = queues.get(account) ?? new ConsentQueue(showDialog);
  queues.set(account, queue);
  queue.add(exchange, start);
}
