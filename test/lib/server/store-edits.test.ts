import { configureApp } from 'eipc/testing';
import { expect, test, vi } from 'vitest';
import { register, settle, TAGS } from '../../support/app.js';
import { meterPorts, reference, schemaOf, serveStore } from '../../support/stores.js';

/** `Cents` turns "1.5" into 150, and refuses its own output. `Day` does the same with a Date. */
function withReferences(declarations = '') {
  const parsing = (parse) =>
    vi.fn((input) => (typeof input === 'string' ? { value: parse(input) } : { issues: [{}] }));
  const cents = parsing((text) => text * 100);
  const references = { cents: schemaOf(cents), day: schemaOf(parsing((text) => new Date(text))) };
  return {
    cents,
    options: {
      references,
      declarations: `${reference('Cents', 'cents')} ${reference('Day', 'day')}
        structure Row { id: number price: Cents } ${declarations}`,
    },
  };
}
const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id, price: `${id}` }));

test.each([
  ['a field', 1, (rows) => void (rows.find(({ id }) => id === 500).price = '7')],
  ['a capped log', 1, (rows) => rows.push({ id: -1, price: '7' }) && rows.shift()],
  ['an insert', 1, (rows) => rows.splice(9, 0, { id: -1, price: '7' })],
  ['a move', 0, (rows) => rows.unshift(rows.pop())],
  ['a copied row', 1, (rows) => (rows[5] = { ...rows[5], price: '7' })],
  ['a field beside a reference', 0, (rows) => void (rows[5].id = -1)],
  ['a search', 0, (rows) => rows.some(({ price }) => price < 0)],
])('only what changed is validated and sent: %s', async (_, checks, change) => {
  const { cents, options } = withReferences();
  const { store, edit, whole } = await serveStore('Row[]', rowsOf(1000), options);
  const sent = meterPorts();
  cents.mockClear();
  edit(change);
  await settle();
  expect(sent()).toBeLessThan(150);
  expect(await store.getState()).toEqual(await whole());
  expect(cents).toHaveBeenCalledTimes(checks);
  expect(console.warn).not.toHaveBeenCalled();
});

test("a reference's output is kept wherever its part moves", async () => {
  const { options } = withReferences(
    'union Pay = { kind: "card" sum: Cents } | { kind: "cash" sum: Cents }',
  );
  const { store, edit, whole } = await serveStore(
    '{ todo: Row[] done: Row[] picked: Row? byName: { string -> Row } days: Day[] pay: Pay }',
    {
      todo: rowsOf(3),
      done: [],
      picked: null,
      byName: { a: { id: 9, price: '9' } },
      days: ['2020-01-02', '2020-01-01'],
      pay: { kind: 'card', sum: '1' },
    },
    options,
  );
  edit((draft) => {
    draft.picked = draft.todo.shift();
    draft.picked.id = 7;
    [draft.todo, draft.done] = [draft.done, draft.todo];
    draft.byName = { b: draft.byName.a };
    draft.days.sort((a, b) => a - b);
    draft.pay.kind = 'cash';
  });
  expect(await store.getState()).toEqual({
    todo: [],
    done: [1, 2].map((id) => ({ id, price: id * 100 })),
    picked: { id: 7, price: 0 },
    byName: { b: { id: 9, price: 900 } },
    days: [new Date('2020-01-01'), new Date('2020-01-02')],
    pay: { kind: 'cash', sum: 100 },
  });
  expect(await whole()).toEqual(await store.getState());
});

test('a new row is checked even where it looks like the one it displaces', async () => {
  const { edit } = await serveStore('Row[]', rowsOf(2), withReferences().options);
  expect(() => edit((rows) => rows.unshift({ id: 5, price: 0 }))).toThrow('state[0].price');
});

test('a part that moves to another type is checked against it', async () => {
  const { edit } = await serveStore(
    '{ loose: { n: number }[] strict: { n: Digit }[] }',
    { loose: [{ n: 10 }], strict: [] },
    { declarations: 'subtype Digit = number(maxValue: 9)' },
  );
  expect(() => edit((draft) => draft.strict.push(draft.loose[0]))).toThrow('state.strict[0].n');
  expect(() => edit((draft) => (draft.strict = draft.loose))).toThrow('state.strict[0].n');
});

test('a reference sees its whole value, and cannot change the last state', async () => {
  const range = schemaOf((value) => {
    value.limits.checks++;
    return value.from <= value.limits.to ? { value } : { issues: [{}] };
  });
  const { edit, whole } = await serveStore(
    'Range',
    { from: 1, limits: { to: 2, checks: 0 } },
    { declarations: reference('Range', 'range'), references: { range } },
  );
  expect(() => edit((draft) => (draft.from = 3))).toThrow('a valid Range');
  edit(() => {});
  expect(await whole()).toEqual({ from: 1, limits: { to: 2, checks: 1 } });
});

test('a union takes whichever branch an update would', async () => {
  const { store, edit } = await serveStore('{ a: number b?: number } | { a: string }', {
    a: 1,
    b: 2,
  });
  expect(() => edit((draft) => (draft.a = true))).toThrow('state.a');
  edit((draft) => (draft.a = 'text'));
  expect(await store.getState()).toEqual({ a: 'text' });
});

test('a failed edit changes nothing, in dates, bytes and Maps either', async () => {
  const state = { at: new Date(1), data: Uint8Array.of(1), extra: new Map([[1, [1]]]), n: 1 };
  const type = '{ at: date data: bytes extra: unknown n: number }';
  const { store, edit, whole } = await serveStore(type, state);
  const failing = (last) => (draft) => {
    draft.at.setTime(2);
    draft.data[0] = 2;
    draft.extra.get(1).push(2);
    return last(draft);
  };
  expect(() => edit(failing((draft) => (draft.n = 'x')))).toThrow('state.n');
  expect(() => edit(failing((draft) => draft.at.setTime(NaN)))).toThrow('state.at');
  expect(() => edit(failing((draft) => draft.no.such))).toThrow(TypeError);
  expect(() => edit(failing(async () => {}))).toThrow('cannot be asynchronous');
  edit(() => {});
  expect([await store.getState(), await whole()]).toEqual([state, state]);
  edit(failing(() => {}));
  expect(await store.getState()).toEqual({
    at: new Date(2),
    data: Uint8Array.of(2),
    extra: new Map([[1, [1, 2]]]),
    n: 1,
  });
});

test('what the app keeps of an edit is no longer tied to the store', async () => {
  const rowOf = (tag) => ({ tags: [tag] });
  const { edit, whole } = await serveStore('{ tags: string[] }[]', ['a', 'b', 'c'].map(rowOf));
  const added = rowOf('d');
  let kept, removed;
  edit((draft) => {
    kept = draft;
    removed = draft.shift();
    draft.push(draft[0], added);
  });
  for (const row of [...kept, removed]) row.tags[0] += '!';
  edit((draft) => draft.push(removed));
  expect(await whole()).toEqual(['b', 'c', 'b', 'd', 'a!'].map(rowOf));
});

test('a cycle is refused in a structure and kept in unknown', async () => {
  const { store, edit } = await serveStore(
    'Link',
    { extra: { n: 1 } },
    {
      declarations: 'structure Link { next?: Link extra: unknown }',
    },
  );
  expect(() => edit((draft) => (draft.next = draft))).toThrow('cyclic or too deep');
  edit((draft) => (draft.extra.self = draft.extra));
  const { self } = (await store.getState()).extra;
  expect(self.self).toBe(self);
});

test('edits cannot grow a state deeper than an update could', async () => {
  const { edit, whole } = await serveStore(
    'Link',
    {},
    { declarations: 'structure Link { next?: Link }' },
  );
  const deepen = (draft) => {
    for (let count = 0; count < 400; count++) draft.next = { next: draft.next };
  };
  edit(deepen);
  edit(deepen);
  expect(() => edit(deepen)).toThrow('too deep');
  expect(JSON.stringify(await whole()).match(/next/g)).toHaveLength(800);
});

test('a recipe that returns a new state is logged in an unpackaged app', async () => {
  const { edit } = await serveStore('number[]', [1, 2]);
  edit((draft) => draft.splice(9, 1));
  edit((draft) => draft.sort());
  expect(console.warn).not.toHaveBeenCalled();
  edit((draft) => draft.filter((n) => n > 1));
  expect(console.warn.mock.calls.join()).toContain('I.it: an edit returned a value');
});

test('a packaged app does not log that', async () => {
  configureApp({ isPackaged: true });
  const { edit } = await serveStore('number[]', [1, 2]);
  edit((draft) => [...draft, 3]);
  expect(console.warn).not.toHaveBeenCalled();
});

test('each misuse says what to do', () => {
  const { editNStore, updateNStore, editListStore, updateListStore } = register(
    `${TAGS} interface I { [Store] n() -> number [Store] list() -> number[] }`,
  ).I.setImplementation({ getInitialNState: () => 0, getInitialListState: () => [] });
  expect(() => editListStore(() => {})).toThrow('Call updateListStore first');
  updateListStore([]);
  expect(() => editListStore([1])).toThrow('takes a function');
  expect(() => editListStore(() => updateListStore([1]))).toThrow('from inside an edit');
  updateNStore(1);
  expect(() => editNStore(() => {})).toThrow('Use updateNStore');
});

test('a page that comes later gets no default of a branch that the state did not take', async () => {
  const type = '{ a: { size: number = 20 n?: string } | { cursor?: string } b: number }';
  const { edit, whole } = await serveStore(type, { a: { n: 1 }, b: 0 });
  edit((draft) => draft.b++);
  expect(await whole()).toStrictEqual({ a: {}, b: 1 });
});
