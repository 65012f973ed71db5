import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { open, register, reset, settle } from '../../support/app.js';
import { anyChanges, applyChanges, scribbleAll } from '../../support/changes.js';
import { cloneable, fingerprint, settings, timeout } from '../../support/properties.js';
import { meterPorts, serveStore } from '../../support/stores.js';
import { anyType, NAMED } from '../../support/types.js';

const item = fc.record({ tags: fc.array(fc.nat(3), { maxLength: 3 }) }, { noNullPrototype: true });
const view = {
  text: '{ selected: Item? items: Item[] } | { error: string } | { selected: Item? note?: date }',
  valid: fc.oneof(
    fc.array(item, { maxLength: 3 }).map((items) => ({ selected: items[0] ?? null, items })),
    fc.string().map((error) => ({ error })),
    item.map((selected) => ({ selected, note: new Date(5) })),
  ),
};
const types = fc.oneof(
  { weight: 4, arbitrary: anyType },
  { weight: 1, arbitrary: fc.constant(view) },
  { weight: 2, arbitrary: fc.constant({ text: 'unknown', valid: cloneable }) },
);
const DECLARATIONS = `${NAMED} structure Item { tags: number[] }`;

/** Two fields of one type, so that parts can move between them. */
const pairOf = ({ text, declared = [] }) =>
  `${DECLARATIONS} ${declared.join(' ')} union T = ${text} structure S { one: T many: T[] }`;
const pairs = (valid) =>
  fc.tuple(valid, fc.array(valid, { maxLength: 4 })).map(([one, many]) => ({ one, many }));

/** Each value of `unknown` is copied alone, and an edit may share a part where an update copies. */
function unshared(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value) && Object.prototype.toString.call(value) !== '[object Object]')
    return structuredClone(value);
  const entries = Object.entries(value).map(([key, part]) => [key, unshared(part)]);
  const fields = Object.fromEntries(entries);
  return Array.isArray(value) ? Object.assign(new Array(value.length), fields) : fields;
}
const print = (value) => fingerprint(unshared(value));

function outcomeOf(action) {
  try {
    action();
    return 'accepted';
  } catch (error) {
    return error.code ?? error;
  }
}

test('an edit equals the same change to a copy, passed to update', { timeout }, async () => {
  const cases = types.chain(({ text, declared, valid }) =>
    fc.tuple(
      fc.constant({ text, declared }),
      pairs(valid),
      pairs(valid),
      fc.array(anyChanges, { maxLength: 4 }),
    ),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(cases, async ([type, given, donor, edits]) => {
    reset();
    const first = unshared(given);
    const dispatcher = register(`${pairOf(type)} [RendererAPI] [Validator=Own] [ContextBridge]
      interface I { [Store] edited() -> S [Store] updated() -> S }`).I.setImplementation({
      getInitialEditedState: () => first,
      getInitialUpdatedState: () => first,
    });
    const { edited, updated } = open().connect('Test').I;
    dispatcher.updateEditedStore(first);
    dispatcher.updateUpdatedStore(first);
    for (const changes of edits) {
      const copy = unshared(updated.getStateSync());
      const before = edited.getStateSync();
      applyChanges(copy, changes, unshared(donor));
      const expected = outcomeOf(() => dispatcher.updateUpdatedStore(copy));
      const change = (draft) => applyChanges(draft, changes, unshared(donor));
      expect(outcomeOf(() => dispatcher.editEditedStore(change))).toBe(expected);
      outcomes.add(expected);
      const state = print(updated.getStateSync());
      expect(print(edited.getStateSync())).toBe(state);
      expect(print(open().connect('Test').I.edited.getStateSync())).toBe(state);
      if (expected !== 'accepted') expect(edited.getStateSync()).toBe(before);
      // The next edit starts from no shared parts, as the copy does.
      if (type.text === 'unknown') dispatcher.updateEditedStore(unshared(updated.getStateSync()));
    }
  });
  await fc.assert(property, settings);
  expect([...outcomes].sort()).toEqual(['INVALID_ARGUMENT', 'accepted']);
});

test("after any run of events, the page's state is main's", { timeout }, async () => {
  const kinds = 'update update edit edit read readSync replace miss scribble wait'.split(' ');
  const cases = types.chain(({ text, declared, valid }) =>
    fc.tuple(
      fc.constant({ text, declared }),
      pairs(valid),
      fc.boolean(),
      fc.array(fc.tuple(fc.constantFrom(...kinds), pairs(valid), anyChanges), { maxLength: 10 }),
    ),
  );
  const property = fc.asyncProperty(cases, async ([type, first, isListening, steps]) => {
    reset();
    vi.stubGlobal('isOn', true);
    const { I } = register(`${pairOf(type)} validator On = AND(dynamic_global(isOn))
      [RendererAPI] [Validator=On] [ContextBridge] interface I { [Store] it() -> S }`);
    const serve = (state) => I.setImplementation({ getInitialItState: () => state });
    const inMain = () => print(open().connect('Test').I.it.getStateSync());
    let dispatcher = serve(first);
    const store = open().connect('Test').I.it;
    let shown;
    if (isListening) store.subscribe((state) => (shown = state));
    const reads = [];
    for (const [kind, state, changes] of steps) {
      if (kind === 'update') dispatcher.updateItStore(state);
      if (kind === 'edit')
        outcomeOf(() => dispatcher.editItStore((draft) => applyChanges(draft, changes, state)));
      if (kind === 'read') reads.push(store.getState().then((found) => (shown ??= found)));
      if (kind === 'readSync') expect(print(store.getStateSync())).toBe(inMain());
      if (kind === 'replace') dispatcher = serve(state);
      if (kind === 'scribble') scribbleAll(isListening ? shown : store.getStateSync());
      if (kind === 'wait') await settle();
      if (kind === 'miss') {
        vi.stubGlobal('isOn', false);
        dispatcher.updateItStore(state);
        vi.stubGlobal('isOn', true);
      }
    }
    await Promise.all(reads);
    const lastChange = steps.findLast(([kind]) => /update|replace|miss|scribble/.test(kind));
    if (isListening && lastChange?.[0] === 'update') {
      await settle();
      expect(print(shown)).toBe(inMain());
    }
    expect(print(await store.getState())).toBe(inMain());
    if (isListening) expect(print(shown)).toBe(inMain());
  });
  await fc.assert(property, settings);
});

const rowOf = (id) => ({ id, text: `row ${id}`, tags: ['a', `${id % 3}`], at: new Date(id) });
const LIST_CHANGES = {
  insert: (rows, a, b) => rows.splice(a, 0, rowOf(1000 + b)),
  remove: (rows, a, b) => rows.splice(a, b % 9),
  move: (rows, a, b) => rows.splice(b, 0, ...rows.splice(a, 3)),
  sort: (rows, a) => rows.sort((x, y) => ((x.id * (a + 2)) % 61) - ((y.id * (a + 2)) % 61)),
  filter: (rows, a) => rows.splice(0, Infinity, ...rows.filter(({ id }) => id % (2 + (a % 9)))),
  change: (rows, a) => rows[a] && (rows[a] = { ...rows[a], text: `${rows[a].text}!` }),
  duplicate: (rows, a, b) => rows[a] && rows.splice(b, 0, { ...rows[a] }),
};

test(
  'rows keep their identity, and no update is much larger than the state',
  { timeout },
  async () => {
    const sent = meterPorts();
    const step = fc.tuple(fc.constantFrom(...Object.keys(LIST_CHANGES)), fc.nat(60), fc.nat(60));
    const steps = fc.array(step, { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(steps, fc.boolean(), async (changes, isEdit) => {
      reset();
      const rows = Array.from({ length: 60 }, (_, id) => rowOf(id));
      const { store, update, edit, whole } = await serveStore(
        '{ id: number text: string tags: string[] at: date }[]',
        rows,
      );
      const change = (list) => changes.forEach(([name, a, b]) => LIST_CHANGES[name](list, a, b));
      const before = await store.getState();
      change(rows);
      sent();
      if (isEdit) edit(change);
      else update(rows);
      const after = await store.getState();
      const updateBytes = sent();
      expect(after).toEqual(rows);
      const survivors = before.filter((old) => rows.some(({ text }) => text === old.text));
      expect(survivors.filter((old) => !after.includes(old))).toEqual([]);
      await whole();
      expect(updateBytes).toBeLessThan(1.5 * sent() + 100);
    });
    await fc.assert(property, settings);
  },
);
