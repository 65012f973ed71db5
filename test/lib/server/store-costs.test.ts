import { expect, test, vi } from 'vitest';
import { StateCodec } from '../../../lib/values/state/state-codec.js';
import { open, register, settle, TAGS } from '../../support/app.js';
import { meterPorts, serveStore } from '../../support/stores.js';

const ROWS = '{ id: number text: string }[]';
const range = (length, first = 0) => Array.from({ length }, (_, at) => first + at);
const rowsOf = (...args) => range(...args).map((id) => ({ id, text: `the text of row ${id}` }));
const recordOf = (ids) => Object.fromEntries(ids.map((id) => [`key ${id}`, { id }]));
const readAtOnce = (store) => Promise.all(range(200).map(() => store.getState()));

function countEncodings() {
  const spies = ['check', 'encode'].map((name) => vi.spyOn(StateCodec.prototype, name));
  return () => spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
}

test.each([
  ['no middleware', []],
  ['a logging middleware', async (_, next) => await next()],
])('200 reads at once encode once, and send the state once, with %s', async (_, middleware) => {
  const { edit, whole } = await serveStore(ROWS, rowsOf(2000), { middleware });
  const [encodings, sent] = [countEncodings(), meterPorts()];
  edit((rows) => rows.pop());
  await whole();
  const wholeBytes = sent();
  expect(new Set(await readAtOnce(open().connect('Test').I.it)).size).toBe(1);
  expect(encodings()).toBe(1);
  expect(sent()).toBeLessThan(1.5 * wholeBytes);
});

test('reads of an initial state that has not changed do not send it again', async () => {
  const rows = rowsOf(2000);
  const getInitialItState = vi.fn(() => rows);
  register(`${TAGS} interface I { [Store] it() -> ${ROWS} }`).I.setImplementation({
    getInitialItState,
  });
  const store = open().connect('Test').I.it;
  const sent = meterPorts();
  const first = await store.getState();
  const wholeBytes = sent();
  expect((await readAtOnce(store)).every((state) => state === first)).toBe(true);
  expect(sent()).toBeLessThan(wholeBytes / 2);
  rows.pop();
  expect(await store.getState()).toHaveLength(1999);
});

test('a log that moves on sends only its new rows', async () => {
  const { store, update } = await serveStore(ROWS, rowsOf(5000));
  const before = await store.getState();
  const sent = meterPorts();
  update(rowsOf(5000, 9));
  const after = await store.getState();
  expect(sent()).toBeLessThan(700);
  expect(after).toEqual(rowsOf(5000, 9));
  expect(after.filter((row, at) => row !== before[at + 9])).toHaveLength(9);
});

test('the entries of a record keep their identity', async () => {
  const { store, update } = await serveStore('{ string -> { id: number } }', recordOf(range(50)));
  const before = await store.getState();
  const next = recordOf(range(50, 5).reverse());
  update(next);
  const after = await store.getState();
  expect(Object.entries(after)).toEqual(Object.entries(next));
  expect(Object.keys(after).filter((key) => after[key] !== before[key])).toHaveLength(5);
});

test.each([
  ['a record is emptied', '{ string -> { id: number } }', recordOf(range(3000)), {}],
  [
    'a record is reversed',
    '{ string -> { id: number } }',
    recordOf(range(3000)),
    recordOf(range(3000).reverse()),
  ],
  ['numbers are thinned out', 'number[]', range(3000), range(300).map((n) => (n * 7) % 3000)],
  ['every row is new', ROWS, rowsOf(3000), rowsOf(3000, 3000)],
  [
    'flags flip',
    '{ on: boolean }[]',
    range(3000).map((n) => ({ on: n % 3 > 0 })),
    range(3000).map((n) => ({ on: n % 2 > 0 })),
  ],
])('an update or edit is not much larger than the state when %s', async (_, type, first, next) => {
  const { store, update, edit, whole } = await serveStore(`{ all: ${type} }`, { all: first });
  const sent = meterPorts();
  for (const change of [() => update({ all: next }), () => edit((draft) => (draft.all = next))]) {
    update({ all: first });
    await settle();
    sent();
    change();
    expect(await store.getState()).toEqual({ all: next });
    const updateBytes = sent();
    await whole();
    expect(updateBytes).toBeLessThan(1.5 * sent() + 100);
  }
});
