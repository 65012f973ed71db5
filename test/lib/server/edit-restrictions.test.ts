import { expect, test } from 'vitest';
import { open, register, TAGS } from '../../support/app.js';

const START = { id: 1n, tags: ['a'], counts: { On: 1 }, at: [1, 2], size: 7, nested: { n: [1] } };

function editable() {
  const dispatcher = register(`enum Mode { On Off }
    structure Base { id: bigint }
    structure State extends Base {
      tags: string[](minLength: 1 maxLength: 2)
      counts: { Mode -> number }
      at: [number, number]
      size: number = 5
      nested: { string -> number[](maxLength: 1) } = {}
    }
    ${TAGS} interface I { [Store] state() -> State }`).I.setImplementation({
    getInitialStateState: () => START,
  });
  dispatcher.updateStateStore(START);
  return { edit: dispatcher.editStateStore, read: open().connect('Test').I.state.getState };
}

test.each([
  [(draft) => draft.tags.push('b', 'c'), 'state.tags: expected a length of at most 2'],
  [(draft) => draft.tags.pop(), 'state.tags: expected a length of at least 1'],
  [(draft) => (draft.counts.Dim = 1), 'state.counts.Dim: expected "On" | "Off" as the key'],
  [(draft) => draft.at.push(3), 'state.at: expected a length of exactly 2'],
  [(draft) => (draft.at[1] = 'x'), 'state.at[1]: expected number'],
  [(draft) => (draft.id = 1), 'state.id: expected bigint'],
  [(draft) => draft.nested.n.push(2), 'state.nested.n: expected a length of at most 1'],
])('an edit is held to bounds, keys and tuples: %s', async (change, reason) => {
  const { edit, read } = editable();
  expect(() => edit(change)).toThrow(reason);
  expect(await read()).toStrictEqual(START);
});

test('what an edit removes gets its default, or is absent', async () => {
  const { edit, read } = editable();
  edit((draft) => {
    delete draft.size;
    draft.counts.On = undefined;
    draft.counts.Off = 2;
  });
  expect(await read()).toStrictEqual({ ...START, size: 5, counts: { Off: 2 } });
});
