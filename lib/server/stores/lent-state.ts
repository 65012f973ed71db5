import { isSame } from '../../values/state/same.js';
import { isPlainObject } from '../../wire/objects.js';
import type { Exchange } from '../calls/exchange.js';
import { weightOfMessage } from '../pages/weight.js';
import type { StoreState } from './state.js';

const TRAPS = [
  'get',
  'set',
  'has',
  'ownKeys',
  'defineProperty',
  'deleteProperty',
  'getOwnPropertyDescriptor',
  'preventExtensions',
] as const;

/** An object or array that `fill` gives its contents when it is first looked into. */
function filledOnUse(empty: object, fill: () => unknown): object {
  let isFilled = false;
  const trap =
    (name: (typeof TRAPS)[number]) =>
    (...args: unknown[]): unknown => {
      // Awaiting it is no look inside.
      if (!isFilled && !(name === 'get' && args[1] === 'then')) {
        isFilled = true;
        Object.defineProperties(empty, Object.getOwnPropertyDescriptors(fill()));
      }
      return Reflect.apply(Reflect[name], undefined, args);
    };
  return new Proxy(empty, Object.fromEntries(TRAPS.map((name) => [name, trap(name)])));
}

/**
 * Middleware's own copy of a state, so that what it changes reaches one page alone. For a page that
 * reads faster than its account allows for repeats, the copy is made only if middleware looks into it.
 */
export class LentState {
  readonly value: unknown;
  #isCopied = false;

  constructor(
    private readonly state: StoreState,
    private readonly exchange: Exchange,
  ) {
    const { value } = state;
    const isContainer = Array.isArray(value) || isPlainObject(value);
    const mayWait = isContainer && !('then' in value) && exchange.connection.account.repeatDelayMs;
    this.value = mayWait ? filledOnUse(Array.isArray(value) ? [] : {}, this.#copy) : this.#copy();
  }

  isUnchangedIn(result: unknown): boolean {
    return (result === this.value && !this.#isCopied) || isSame(result, this.state.value);
  }

  readonly #copy = (): unknown => {
    const bytes = weightOfMessage(this.state.whole);
    const { account } = this.exchange.connection;
    this.exchange.hold(bytes);
    if (account.repeatDelayMs === 0) account.chargeRepeat(bytes);
    this.#isCopied = true;
    return this.state.copy();
  };
}
