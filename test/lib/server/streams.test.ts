import { EventEmitter, on } from 'node:events';
import { withOptions } from 'eipc/renderer';
import { expect, test } from 'vitest';
import { open, register, settle, TAGS } from '../../support/app.js';

const SCHEMA = `${TAGS} interface I { [Stream] flow() -> unknown ping() }`;

function streaming(flow, options = undefined) {
  register(SCHEMA, options).I.setImplementation({ flow, ping() {} });
  return open().connect('Test').I;
}

test('an idle stream is closed at once, and frees its place', async () => {
  const emitter = new EventEmitter();
  const I = streaming(() => on(emitter, 'line'), { limits: { maxPending: 1 } });
  const stream = I.flow();
  await settle();
  expect(emitter.listenerCount('line')).toBe(1);
  await stream.return();
  await settle();
  expect([emitter.listenerCount('line'), await I.ping()]).toEqual([0, undefined]);
});

test('several reads at once get their large items', async () => {
  const stream = streaming(() => [1, 2, 3].map((n) => new Uint8Array(5e6).fill(n))).flow();
  const steps = await Promise.all([stream.next(), stream.next(), stream.next(), stream.next()]);
  expect(steps.map(({ value }) => value?.[0])).toEqual([1, 2, 3, undefined]);
});

test('an abort also stops items that have already arrived', async () => {
  const controller = new AbortController();
  const stream = withOptions(
    streaming(() => [1, 2]),
    { signal: controller.signal },
  ).flow();
  await settle();
  controller.abort();
  await expect(stream.next()).rejects.toMatchObject({ code: 'CANCELLED' });
  expect(await stream.next()).toEqual({ done: true, value: undefined });
});

test('an implementation that is no generator is told how to be one', async () => {
  await expect(
    streaming(() => 'text')
      .flow()
      .next(),
  ).rejects.toThrow('async *name()');
});
