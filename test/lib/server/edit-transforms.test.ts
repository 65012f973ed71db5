import { expect, test, vi } from 'vitest';
import { reset } from '../../support/app.js';
import { reference, schemaOf, serveStore } from '../../support/stores.js';

const taking = (type, transform) =>
  schemaOf((input) => (typeof input === type ? { value: transform(input) } : { issues: [{}] }));

function serve(type, state, cents = (n) => n * 100) {
  const references = {
    Cents: taking('number', cents),
    Mills: taking('number', (n) => n * 1000),
    Day: taking('string', (text) => new Date(text)),
    Sum: taking('object', ({ n }) => ({ n: n * 100 })),
    Csv: taking('string', (text) => text.split(',')),
    Bag: taking('object', (bag) => new Map([...bag, [bag.size, 0]])),
  };
  const declared = Object.keys(references).map((name) => reference(name, name));
  const declarations = `${declared.join(' ')} structure Row { price: Cents }`;
  return serveStore(type, state, { declarations, references });
}

async function expectEdit(type, state, change, expected) {
  const { store, edit, whole } = await serve(type, state);
  edit(change);
  expect([await store.getState(), await whole()]).toStrictEqual([expected, expected]);
}

const DAY = '2020-01-02';

test.each([
  ['[Cents, string]', [1, 'a'], (it) => (it[1] = 'b'), [100, 'b']],
  ['[Day, string]', [DAY, 'a'], (it) => (it[1] = 'b'), [new Date(DAY), 'b']],
  ['{ string -> Cents }', { a: 1, b: 2 }, (it) => delete it.a, { b: 200 }],
  ['Cents[] | string[]', [1], (it) => it.push(2), [100, 200]],
  ['{ a: Cents n?: number } | { a: Cents }', { a: 1 }, (it) => (it.n = 2), { a: 100, n: 2 }],
  ['[Cents, Cents]', [1, 2], (it) => Object.freeze(it), [100, 200]],
  ['[Bag, number]', [new Map(), 1], (it) => (it[1] = it[0].get(0)), [new Map([[0, 0]]), 0]],
  ['[Csv, number]', ['a,b', 1], (it) => (it[1] = it[0].push(...[])), [['a', 'b'], 2]],
  ['[Csv, number]', ['a,b', 1], (it) => it[0].sort().splice(1, 0), [['a', 'b'], 1]],
])('what is left alone in %s is not transformed again', expectEdit);

test.each([
  ['{ price: Cents }', '{ price: Cents }'],
  ['Row', '{ price: Cents }'],
  ['{ price: Cents }', 'Row?'],
  ['Row', '(string | Row)'],
  ['{ price: Cents | string }', '{ price: string | Cents }'],
  ['{ price: Cents | string }', '{ price: Cents | string | boolean }'],
  ['({ price: Mills other: 1 } | Row)', '({ price: Mills } | { price: Cents })'],
  ['Row', '{ price: Cents note?: string }'],
])('a row keeps its price from a list of %s to a list of %s', (from, to) =>
  expectEdit(
    `{ a: ${from}[] b: (${to})[] }`,
    { a: [{ price: 1 }], b: [] },
    (state) => state.b.push(state.a.pop()),
    { a: [], b: [{ price: 100 }] },
  ),
);

test.each([
  [(it) => it.sort(), [100, 1000, 200]],
  [(it) => it.sort((a, b) => b - a).push(1), [1000, 200, 100, 100]],
  [(it) => it.reverse().pop(), [1000, 100]],
  [(it) => it.shift(), [100, 1000]],
  [(it) => it.unshift(200), [20_000, 200, 100, 1000]],
  [(it) => it.splice(1, 1, 100, 3), [200, 10_000, 300, 1000]],
  [(it) => it.copyWithin(0, 1), [100, 1000, 1000]],
  [(it) => (it.length = 1), [200]],
])('a list moves its own numbers: %s', (change, expected) =>
  expectEdit('Cents[]', [2, 1, 10], change, expected),
);

test.each([
  ['Cents[]', [1], (it) => it.push(100), [100, 10_000]],
  ['Cents[]', [1], (it) => (it[0] = 100), [10_000]],
  ['Row', { price: 1 }, (it) => (it.price = 100), { price: 10_000 }],
  ['[Cents[]]', [[1, 2]], (it) => (it[0] = it[0].slice(1)), [[20_000]]],
  ['[Sum]', [{ n: 1 }], (it) => (it[0] = { n: 100 }), [{ n: 10_000 }]],
  ['[Sum]', [{ n: 1 }], (it) => (it[0].n = 100), [{ n: 10_000 }]],
  ['[Cents, Mills]', [1, 1], (it) => it.reverse(), [100_000, 100_000]],
])('what is written in %s, or gets another type, is input whatever it equals', expectEdit);

test('every row that is spread is transformed again, and none that is only filtered', async () => {
  const type = '{ rows: { price: Cents done?: boolean }[] }';
  const state = { rows: [1, 2, 3].map((price) => ({ price })) };
  const wanted = ({ rows }) => rows.filter(({ price }) => price !== 200);
  await expectEdit(type, state, (it) => (it.rows = wanted(it)), {
    rows: [{ price: 100 }, { price: 300 }],
  });
  reset();
  await expectEdit(
    type,
    state,
    (it) => (it.rows = wanted(it).map((row) => ({ ...row, done: true }))),
    { rows: [10_000, 30_000].map((price) => ({ price, done: true })) },
  );
});

test.each([
  ['{ a: Mills n: string } | { a: Cents n: string | number }', { a: 100, n: 'x' }],
  ['{ a: Mills n: string } | { a: number n: string | number }', { a: 1, n: 'x' }],
  ['{ a: number n: string z: number = 0 } | { a: Cents n: string | number }', { a: 100, n: 'x' }],
  ['{ a: Mills n: string } | { a: Cents n: number }', { a: 100_000, n: 'x' }],
])('a value passes between references only if it must, in %s', (type, expected) =>
  expectEdit(type, { a: 1, n: 1 }, (it) => (it.n = 'x'), expected),
);

test('an edit of one row in a union checks that row alone', async () => {
  const cents = vi.fn((n) => n * 100);
  const rows = Array.from({ length: 100 }, (_, price) => ({ price }));
  const { edit } = await serve('{ rows: string[] } | { rows: Row[] }', { rows }, cents);
  cents.mockClear();
  edit((state) => (state.rows[50].price = 7));
  expect(cents.mock.calls).toEqual([[7]]);
});

test('an edit deep in nested unions ends', async () => {
  const chain = Array.from({ length: 700 }).reduce((next) => ({ next, n: 'a' }), { n: 'a' });
  const end = (link) => (link.next ? end(link.next) : link);
  const { store, edit } = await serveStore('Link', chain, {
    declarations: 'union Link = { next?: Link n: number } | { next?: Link n: string }',
  });
  edit((draft) => (end(draft).n = 1));
  expect(end(await store.getState())).toEqual({ n: 1 });
});
