import { expect, test } from 'vitest';
import { reset } from '../../support/app.js';
import { serveStore } from '../../support/stores.js';

/** What shows once main, whose state is then `main`, has taken the later of two changes. */
async function shownAfter(start, pending, taken, main) {
  const { store, update } = await serveStore('unknown', start);
  store.optimistic(pending, new Promise(() => {}));
  update(main);
  await store.optimistic(taken, store.getState());
  return store.getState();
}

const without = (key) => (state) =>
  Object.fromEntries(Object.entries(state).filter(([held]) => held !== key));

test.each([
  ['added, then deleted', (it) => ({ ...it, x: 1 }), without('x'), {}, {}],
  ['deleted, then set', without('x'), (it) => ({ ...it, x: 1 }), { x: 2 }, { x: 2 }],
  [
    'added, then changed inside',
    () => ({ x: { text: 'a' } }),
    ({ x }) => ({ x: { text: `${x.text[0]}b` } }),
    {},
    { x: { text: 'ab' } },
  ],
  [
    'counted up twice',
    ({ x = 0 }) => ({ x: x + 1 }),
    ({ x }) => ({ x: x + 1 }),
    { x: 1 },
    { x: 2 },
  ],
])('a key that is %s', async (_, pending, taken, main, expected) => {
  expect(await shownAfter({}, pending, taken, main)).toStrictEqual(expected);
});

// "1a" is the row with id 1 and text "a".
const rowsOf = (words, idKey) =>
  words.split(' ').map((word) => ({ text: word.slice(1), [idKey]: +word[0] }));

const CHANGES = {
  add: (key, row) => (rows) => (rows.some((it) => it[key] === row[key]) ? rows : [row, ...rows]),
  type: (key, row) => (rows) => rows.map((it) => (it[key] === row[key] ? row : it)),
  remove: (key, row) => (rows) => rows.filter((it) => it[key] !== row[key]),
  last: (key, row) => (rows) =>
    rows.toSorted((a, b) => (a[key] === row[key]) - (b[key] === row[key])),
};

test.each([
  ['add 3, type 1a', 'type 1ab', '1ab 2', '3 1ab 2'],
  ['add 3, type 1a', 'type 1ab', '1AB 2', '3 1AB 2'],
  ['remove 1, type 2a', 'type 2ab', '1 2AB', '2AB'],
  ['last 1, type 1a', 'type 1ab', '1AB 2', '2 1AB'],
  ['remove 1, add 3b', 'type 1b', '1B 2', '3b 2'],
  ['add 3a', 'type 3ab', '1 2', '3ab 1 2'],
  ['add 3', 'remove 3', '1 2', '1 2'],
  ['add 3', 'add 4new', '5new 1 2', '3 5new 1 2'],
  ['add 3', 'remove 2', '1 2back 4', '3 1 2back 4'],
  ['remove 1, type 2a', 'add 1mine', '1theirs 2', '1theirs 2a'],
  ['type 1a', 'last 1', '1 2', '1a 2'],
])(
  'rows after %s (pending) and %s (taken), when main has %s',
  async (pending, taken, main, expected) => {
    for (const key of ['id', 'number']) {
      const changeOf = (steps) => (start) =>
        steps.split(', ').reduce((rows, step) => {
          const [name, word] = step.split(' ');
          return CHANGES[name](key, rowsOf(word, key)[0])(rows);
        }, start);
      const shown = await shownAfter(
        rowsOf('1 2', key),
        changeOf(pending),
        changeOf(taken),
        rowsOf(main, key),
      );
      expect(shown).toStrictEqual(rowsOf(expected, key));
      reset();
    }
  },
);

test('rows with no id keep what an earlier change wrote beside the text', async () => {
  const setFirst = (fields) => (rows) => rows.with(0, { ...rows[0], ...fields });
  const rowOf = (text, done = false) => ({ text, done });
  const shown = await shownAfter(
    [rowOf('a'), rowOf('b')],
    setFirst({ done: true }),
    setFirst({ text: 'ab ' }),
    [rowOf('ab'), rowOf('b')],
  );
  expect(shown).toEqual([rowOf('ab', true), rowOf('b')]);
});

test('a word that main has taken is not appended twice', async () => {
  const append = (word) => (words) => [...words, word];
  expect(await shownAfter([], append('a'), append('b'), ['b'])).toEqual(['b', 'a']);
});
