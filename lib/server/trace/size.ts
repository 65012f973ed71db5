import { Budget, NO_LIMITS } from '../../values/budget.js';
import { extraUtf8Bytes, Meter } from '../../values/meter.js';

/** A page's few shared objects or holes can stand for any number of values. */
const LIMITS = { ...NO_LIMITS, maxValues: 16e6 };

/** Weighs leaves as `limits` weighs values. NaN if they are cyclic, too deep or too many. */
export function bytesOf(leaves: readonly unknown[], start = 0, end = leaves.length): number {
  const budget = new Budget(LIMITS);
  const meter = new Meter(budget, new Map());
  try {
    for (let at = start; at < end; at++) {
      const leaf = leaves[at];
      if (ArrayBuffer.isView(leaf)) budget.charge(leaf.byteLength);
      else meter.measure(leaf, false);
      if (typeof leaf === 'string') budget.charge(extraUtf8Bytes(leaf), 0);
    }
    return budget.bytes;
  } catch {
    return NaN;
  }
}

export const showBytes = (bytes: number): string =>
  `${Number.isNaN(bytes) ? '?' : Math.ceil(bytes)} B`;
