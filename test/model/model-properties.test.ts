import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reset } from '../support/app.js';
import { settings, timeout } from '../support/properties.js';
import { reference, schemaOf, serveStore } from '../support/stores.js';
import { endsOf } from '../support/values.js';
import { check, plain } from './check.js';
import { anyStep, handsOnDraft, handsOnModel } from './edits.js';
import { anyChange, shown, START, TYPE } from './optimistic.js';
import { anyType, anyValue, list, record, structure, TRANSFORMS, tuple } from './types.js';

const names = Object.keys(TRANSFORMS);
const REFERENCES = names.map((name) => reference(name, name));
const references = Object.fromEntries(
  names.map((name) => [
    name,
    schemaOf((input) => {
      const value = TRANSFORMS[name](input);
      return value === undefined ? { issues: [{}] } : { value };
    }),
  ]),
);

/** Runs `scenario` with a seeded `pick`, and a `log` that is printed if it fails. */
function forAll(scenario) {
  const numbers = fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }));
  const property = fc.asyncProperty(numbers, fc.context(), async (stream, context) => {
    reset();
    const pick = (options) => options[stream.next().value % options.length];
    await scenario(pick, (text) => context.log(text));
  });
  return fc.assert(property, settings);
}

test('a value takes the branch that the model does, in both directions', { timeout }, () =>
  forAll((pick, log) => {
    const declarations = [...REFERENCES];
    const type = anyType(pick, declarations);
    const { toMain, toPage } = endsOf(type.text, declarations.join(' '), { references });
    for (let count = 0; count < 5; count++) {
      const value = anyValue(pick, type);
      if (value.constructor === Object && pick([true, false])) value[pick(['b', 'z'])] = 1;
      log(`${declarations.slice(names.length)} ${type.text} ${JSON.stringify(value)}`);
      const checked = check(type, value);
      const expected = checked ? plain(checked.state) : expect.stringContaining(': expected');
      expect([toMain(value), toPage(value)]).toStrictEqual([expected, expected]);
    }
  }),
);

test('an edit gives the state that the model does', { timeout }, async () => {
  const counts = { accepted: 0, refused: 0 };
  await forAll(async (pick, log) => {
    const declarations = [...REFERENCES];
    const [one, other] = [anyType(pick, declarations), anyType(pick, declarations, 1)];
    const parts = {
      one,
      left: list(one),
      right: list(one),
      pair: tuple(one, other),
      by: record(other),
    };
    const type = structure(Object.entries(parts).map(([key, type]) => ({ key, type })));
    const first = anyValue(pick, type);
    log(`${declarations.slice(names.length)} ${type.text} ${JSON.stringify(first)}`);
    const options = { declarations: declarations.join(' '), references };
    const { store, edit, whole } = await serveStore(type.text, first, options);
    let { state } = check(type, first);
    for (let count = 0; count < 8; count++) {
      const draft = check(type, state).state;
      const steps = Array.from({ length: pick([1, 1, 2, 3]) }, () => {
        const step = anyStep(pick, draft);
        step.run(handsOnModel(draft));
        return step;
      });
      const checked = check(type, draft);
      log(`${checked ? 'accept' : 'refuse'} ${steps.map(({ text }) => text).join('; ')}`);
      const run = () => edit((real) => steps.forEach((step) => step.run(handsOnDraft(real))));
      if (checked) run();
      else expect(run).toThrow('validation failed');
      counts[checked ? 'accepted' : 'refused']++;
      state = checked?.state ?? state;
      expect(store.getStateSync()).toStrictEqual(plain(state));
    }
    expect(await whole()).toStrictEqual(plain(state));
  });
  expect(counts.accepted).toBeGreaterThan(counts.refused / 2);
  expect(counts.refused).toBeGreaterThan(0);
});

// The manual leaves open where a row stands that one change removes and another puts back.
const byId = (state) => ({ ...state, rows: state.rows.toSorted((a, b) => a.id - b.id) });

test('optimistic changes show what the model does', { timeout }, () =>
  forAll(async (pick, log) => {
    const { store, update } = await serveStore(TYPE, START);
    let main = START;
    const changes = [];
    for (let count = 0; count < 16; count++) {
      const pending = changes.filter(({ status }) => status === 'pending');
      const kind =
        pending.length < 2 ? 'make' : pick(['make', 'taken', 'taken', 'refused', 'other']);
      const isNew = kind === 'make' || kind === 'other';
      const change = isNew ? anyChange(pick, 10 + count) : pick(pending);
      // Main may make something else of the text than the page did.
      const text = kind === 'taken' ? pick([change.text, change.text.toUpperCase()]) : change.text;
      log(`${kind}: ${change.name} ${text}`);
      if (kind === 'taken' || kind === 'other') update((main = change.writing(text)(main)));
      if (kind === 'make') {
        const call = new Promise((taken, refused) => (change.settle = { taken, refused }));
        store.optimistic(change.writing(text), call).catch(() => {});
        changes.push(change);
      } else if (!isNew) {
        change.status = kind;
        change.settle[kind]();
      }
      expect(byId(await store.getState())).toStrictEqual(byId(shown(main, changes)));
    }
  }),
);
