import { expect, test, vi } from 'vitest';
import { Account } from '../../../lib/server/pages/account.js';

test("each key's bucket refills evenly, up to one second's worth", () => {
  const clock = vi.spyOn(performance, 'now');
  const account = new Account({ lowest: Infinity, highest: Infinity });
  const [first, second] = [{}, {}];
  function takenAt(ms, key = first) {
    clock.mockReturnValue(ms);
    return Array.from({ length: 10 }, () => account.takeToken(key, 4)).filter(Boolean).length;
  }
  expect([1000, 1125, 1250, 1750, 60_000].map((ms) => takenAt(ms))).toEqual([4, 0, 1, 2, 4]);
  expect(takenAt(60_000, second)).toBe(4);
});
