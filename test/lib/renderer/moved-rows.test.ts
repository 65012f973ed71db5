import { expect, test } from 'vitest';
import { reuse } from '../../../lib/values/state/diff.js';
import { serveStore } from '../../support/stores.js';

const TYPE = '{ todo: Row[] done: Row[] picked: Row? groups: { string -> Row[] } padding: string }';
const declarations = 'structure Row { id: number tags: string[] at: date }';
const rowOf = (id) => ({ id, tags: [], at: new Date(id) });
const stateOf = (padding) => ({
  todo: [1, 2, 3].map(rowOf),
  done: [4, 5].map(rowOf),
  picked: rowOf(6),
  groups: { a: [rowOf(7)] },
  padding,
});
const rowsIn = ({ todo, done, picked, groups }) =>
  [todo, done, picked ?? [], ...Object.values(groups)].flat().sort((a, b) => a.id - b.id);

const MOVES = {
  'to another list': (it) => it.done.push(it.todo.pop()),
  'in place of another': (it) => ([it.todo[0], it.done[1]] = [it.done[1], it.todo[0]]),
  'to and from a field': (it) => it.todo.push(it.picked) && (it.picked = it.done.shift()),
  'deeper, into a new list': (it) => (it.groups.b = it.todo.splice(0, 2)),
  'out of a list that goes': (it) => it.done.unshift(it.groups.a[0]) && delete it.groups.a,
  'all at once': (it) => ([it.todo, it.done] = [it.done.reverse(), it.todo.reverse()]),
};

test.each(Object.entries(MOVES))('a row that moves %s keeps its identity', async (_, move) => {
  const moved = (state) => {
    const copy = structuredClone(state);
    move(copy);
    return copy;
  };
  // With the padding, a patch is smaller than the whole state.
  const first = stateOf('x'.repeat(1000));
  const { store, update, edit } = await serveStore(TYPE, first, { declarations });
  const ways = [
    () => edit(move),
    () => update(moved(first)),
    () => update({ ...moved(first), padding: '' }),
    () => void store.optimistic(moved, new Promise(() => {})),
  ];
  for (const change of ways) {
    update(first);
    const before = rowsIn(await store.getState());
    change();
    const after = await store.getState();
    expect(after).toEqual({ ...moved(first), padding: after.padding });
    expect(rowsIn(after).map((row) => before.indexOf(row))).toEqual([0, 1, 2, 3, 4, 5, 6]);
  }
});

test('a part that is shared or cyclic is not swapped for one that only looks the same', () => {
  const shared = { n: 1 };
  const [twice, apart] = [() => [shared, shared], () => [{ n: 1 }, { n: 1 }]];
  const joined = reuse({ from: apart() }, { to: twice() }).to;
  expect(joined[0]).toBe(joined[1]);
  const parted = reuse({ from: twice() }, { to: apart() }).to;
  expect(parted[0]).not.toBe(parted[1]);
});

test.each([
  ['{ string -> { id: number } }', { a: { id: 1 } }, (it) => (it.b = it.a) && delete it.a],
  [
    '{ a: { id: number }? b: { id: number }? }',
    { a: { id: 1 }, b: null },
    (it) => ([it.a, it.b] = [null, it.a]),
  ],
])('so does the only row that moves, in %s', async (type, state, move) => {
  const { store, edit } = await serveStore(type, state);
  const { a } = await store.getState();
  edit(move);
  expect((await store.getState()).b).toBe(a);
});
