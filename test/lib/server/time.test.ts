import { afterEach, expect, test, vi } from 'vitest';
import { open, register, settle, TAGS } from '../../support/app.js';

afterEach(() => vi.useRealTimers());

test("members share their interface's rate limit unless they have their own, and it refills", async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  register(`${TAGS} [RateLimit=2] interface I { a() b() [RateLimit=1] c() }`).I.setImplementation({
    a() {},
    b() {},
    c() {},
  });
  const { I } = open().connect('Test');
  const served = (...names) =>
    Promise.all(
      names.map((name) =>
        I[name]().then(
          () => name,
          ({ code }) => code,
        ),
      ),
    );
  expect(await served('a', 'b', 'a', 'c', 'c')).toEqual([
    'a',
    'b',
    'RATE_LIMITED',
    'c',
    'RATE_LIMITED',
  ]);
  vi.advanceTimersByTime(500);
  expect(await served('a', 'a', 'c')).toEqual(['a', 'RATE_LIMITED', 'RATE_LIMITED']);
  vi.advanceTimersByTime(60_000);
  expect(await served('a', 'a', 'a')).toEqual(['a', 'a', 'RATE_LIMITED']);
});

test('a question times out after 30 seconds by default', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const { Q } = register('[MainAPI] [Validator=Own] [ContextBridge] interface Q { ask() }');
  const page = open();
  page.connect('Test').Q.setImplementation({ ask: () => new Promise(() => {}) });
  await settle();
  let code;
  Q.for(page.webContents)
    .ask()
    .catch((error) => (code = error.code));
  await vi.advanceTimersByTimeAsync(29_999);
  expect(code).toBeUndefined();
  await vi.advanceTimersByTimeAsync(1);
  expect(code).toBe('TIMEOUT');
});
