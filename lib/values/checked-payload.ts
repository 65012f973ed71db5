// A payload as main uses it: nothing is taken on trust, and each failure has its words.
import type { Body, Encoded } from '../wire/messages.js';
import { Budget, NO_LIMITS, TooLarge, type Limit } from './budget.js';
import { Reader, WELL_FORMED, wholeBody, type Judge, type Writer } from './codecs/codec.js';
import { CLONEABLE, Fault, HOLE, Misfit, placeOf } from './faults.js';
import { extraUtf8Bytes, Meter, type Owners } from './meter.js';
import { MessageWriter, Payload } from './payload.js';
import { Steps } from './steps.js';
import type { SizeLimits } from './shapes/shape.js';

export type Checked<Value> = { ok: true; value: Value } | { ok: false; reason: string };
export type Admitted<Value> =
  | Checked<Value>
  | { ok: false; exceeded: Limit }
  /** No client writes such leaves, whatever the app passes it. */
  | { ok: false; reason: string; isForged: true };

const TOO_DEEP = 'validation failed: the value is cyclic or too deep, or one of its getters threw';
const TOO_MANY_DEFAULTS =
  'validation failed: the value is too large once its defaults are filled in';
const MALFORMED = { ok: false, reason: `validation failed: expected ${WELL_FORMED}` } as const;
const FORGED = { ...MALFORMED, isForged: true } as const;
/** The page chooses this word, and it reaches the app's logs. */
const KIND = /^[A-Za-z][\w .]{0,39}$/;

/** Words what a walk over the app's own value gave or threw. */
export function reasonFor(failure: unknown): string {
  if (failure instanceof TooLarge && failure.limit !== 'maxDepth') return TOO_MANY_DEFAULTS;
  if (!(failure instanceof Fault)) return TOO_DEEP;
  const { expected, got, path } = failure;
  const place = placeOf(failure);
  if (expected === CLONEABLE && path?.rest)
    return `the value cannot be cloned (${got} at ${place})`;
  if (got === HOLE) return `validation failed at ${place}: expected an item, not a hole`;
  return `validation failed at ${place}: expected ${expected}${got ? `, got ${got}` : ''}`;
}

/** No UTF-16 unit takes more than three bytes, so most messages need no exact count. */
function chargeUtf8({ leaves, start, end }: Body, budget: Budget): void {
  let extra = 0;
  if (3 * budget.bytes > budget.limits.maxBytes) {
    for (let at = start; at < end; at++) {
      const leaf = leaves[at];
      if (typeof leaf === 'string') extra += extraUtf8Bytes(leaf);
    }
  }
  budget.charge(extra, 0);
}

export class CheckedPayload extends Payload {
  /** Validates and captures what the app gives. */
  writeChecked(
    values: readonly unknown[],
    references: Writer['references'] = 'run',
  ): Checked<Encoded> {
    const writer = new MessageWriter(NO_LIMITS, references);
    const reason = this.whyInvalid(values, writer);
    return reason === undefined ? { ok: true, value: writer.encoded } : { ok: false, reason };
  }

  /** Gives main a checked copy of values that it already holds. */
  trim(
    values: readonly unknown[],
    limits: SizeLimits,
    maxSteps: number,
    judge?: Judge,
  ): Checked<unknown[]> {
    const budget = new Budget(limits);
    const writer: Writer = {
      leaves: [],
      budget,
      references: 'run',
      capture: (value) => value,
      steps: new Steps(maxSteps),
    };
    const reason = this.whyInvalid(values, writer);
    if (reason !== undefined) return { ok: false, reason };
    const reader = new Reader(wholeBody(writer.leaves), new Budget(NO_LIMITS));
    reader.judge = judge;
    try {
      return { ok: true, value: this.read(reader) };
    } catch (error) {
      return { ok: false, reason: reasonFor(error) };
    }
  }

  whyInvalid(values: readonly unknown[], writer: Writer): string | undefined {
    try {
      const fault = this.write(values, writer);
      return fault && reasonFor(fault);
    } catch (error) {
      return reasonFor(error);
    }
  }

  /** Reads what a page's `writeForMain` wrote, or whatever else the page sent. */
  readFromPage(
    body: Body,
    limits: SizeLimits,
    owners: Owners,
    admitsLongKey?: (key: string) => boolean,
    judge?: Judge,
  ): Admitted<unknown[]> {
    const { leaves, start, end } = body;
    const stoppedAt = start < end ? leaves[start] : undefined;
    if (stoppedAt !== null && typeof stoppedAt !== 'string') return FORGED;
    if (stoppedAt === 'maxBytes' || stoppedAt === 'maxDepth' || stoppedAt === 'maxValues')
      return { ok: false, exceeded: stoppedAt };
    const misfit = stoppedAt ? new Misfit(KIND.test(stoppedAt) ? stoppedAt : 'object') : undefined;
    const budget = new Budget(limits, admitsLongKey);
    const reader = new Reader(body, budget, new Meter(budget, owners), misfit);
    reader.judge = judge;
    try {
      reader.next();
      const value = this.read(reader);
      if (stoppedAt !== null) return MALFORMED;
      if (!reader.isDone) return FORGED;
      chargeUtf8(body, budget);
      return { ok: true, value };
    } catch (error) {
      if (error instanceof Fault) {
        const refusal = { ok: false, reason: reasonFor(error) } as const;
        return error.expected === WELL_FORMED ? { ...refusal, isForged: true } : refusal;
      }
      // Anything else is the stack running out under a raised maxDepth.
      return { ok: false, exceeded: error instanceof TooLarge ? error.limit : 'maxDepth' };
    }
  }
}
