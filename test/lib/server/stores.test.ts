import { expect, test, vi } from 'vitest';
import { open, register, settle, TAGS } from '../../support/app.js';

const SCHEMA = `${TAGS} interface I { [Store] list() -> { n: number extra?: unknown }[] }`;
const starting = (n) => ({ getInitialListState: () => [{ n }] });

function follow(page) {
  const { list } = page.connect('Test').I;
  const heard = [];
  list.onStateChange((state) => heard.push(state[0].n));
  return { list, heard };
}

test('each read asks for the initial state until there is an update', async () => {
  let asked = 0;
  const dispatcher = register(SCHEMA).I.setImplementation({
    getInitialListState: () => [{ n: ++asked }],
  });
  const { list, heard } = follow(open());
  expect([await list.getState(), list.getStateSync()]).toEqual([[{ n: 1 }], [{ n: 2 }]]);
  dispatcher.updateListStore([{ n: 9 }]);
  expect([await list.getState(), asked, heard]).toEqual([[{ n: 9 }], 2, [2, 9]]);
});

test('an older state never replaces a newer one', async () => {
  const answers = [];
  const dispatcher = register(SCHEMA).I.setImplementation({
    getInitialListState: () => new Promise((resolve) => answers.push(resolve)),
  });
  const { list, heard } = follow(open());
  const reads = [list.getState(), list.getState(), list.getState()];
  await settle();
  answers[1]([{ n: 2 }]);
  answers[0]([{ n: 1 }]);
  await settle();
  dispatcher.updateListStore([{ n: 3 }]);
  dispatcher.updateListStore([{ n: 4 }]);
  expect(list.getStateSync()).toEqual([{ n: 4 }]);
  answers[2]([{ n: 0 }]);
  expect((await Promise.all(reads)).map(([{ n }]) => n)).toEqual([2, 2, 4]);
  expect(heard.at(-1)).toBe(4);
  expect(heard).toEqual(heard.toSorted());
});

test('a state changed in place still updates, inside unknown too, and is frozen in the page', async () => {
  const dispatcher = register(SCHEMA).I.setImplementation(starting(0));
  const { list } = follow(open());
  const state = [
    { n: 1, extra: { deep: [1] } },
    { n: 2, extra: new Uint8Array(1) },
  ];
  dispatcher.updateListStore(state);
  const before = await list.getState();
  state[0].extra.deep.push(2);
  expect(await list.getState()).toBe(before);
  dispatcher.updateListStore(state);
  const after = await list.getState();
  expect(after[0].extra.deep).toEqual([1, 2]);
  expect(after[1]).toBe(before[1]);
  expect(() => after[0].extra.deep.push(3)).toThrow(TypeError);
});

test('a page that missed updates catches up', async () => {
  const { I } = register(
    'validator V = AND(dynamic_global(isOn)) [RendererAPI] [Validator=V] [ContextBridge] interface I { [Store] list() -> { n: number }[] }',
  );
  const dispatcher = I.setImplementation(starting(0));
  const page = open();
  const update = (n, isOn = true) => {
    vi.stubGlobal('isOn', isOn);
    dispatcher.updateListStore([{ n }]);
  };
  update(1);
  await settle();
  // A patch is on its way to a client that never kept its base.
  update(2);
  const { heard } = follow(page);
  await settle();
  update(3, false);
  update(4);
  await settle();
  expect(heard).toEqual([2, 4]);
});

test('a page follows whichever implementation serves it', async () => {
  const { I } = register(SCHEMA);
  const shared = I.setImplementation(starting(0));
  const page = open();
  const { heard } = follow(page);
  shared.updateListStore([{ n: 1 }]);
  const own = I.for(page.webContents).setImplementation(starting(10));
  await settle();
  shared.updateListStore([{ n: 2 }]);
  own.updateListStore([{ n: 11 }]);
  own.dispose();
  own.updateListStore([{ n: 12 }]);
  await settle();
  expect(heard).toEqual([1, 10, 11, 2]);
});

test('what middleware changes in a read does not touch the store', async () => {
  let isRedacting = true;
  const middleware = (_, next) => Object.assign(next(), isRedacting ? [{ n: -1 }] : []);
  register(SCHEMA, { middleware })
    .I.setImplementation(starting(0))
    .updateListStore([{ n: 1 }]);
  const { list } = follow(open());
  expect(await list.getState()).toEqual([{ n: -1 }]);
  isRedacting = false;
  expect(await list.getState()).toEqual([{ n: 1 }]);
});

test('a read never resolves with less than a listener has already heard', async () => {
  const dispatcher = register(
    `${TAGS} interface I { [Store] n() -> number ping() raise() }`,
  ).I.setImplementation({
    getInitialNState: () => 0,
    ping() {},
    raise: () => dispatcher.updateNStore(1),
  });
  const { I } = open().connect('Test');
  // A slow machine would otherwise send the batch early.
  vi.spyOn(Date, 'now').mockReturnValue(0);
  const shown = [];
  I.n.onStateChange((n) => shown.push(n));
  await Promise.all([
    // Enough that the read and the update share a packet.
    ...Array.from({ length: 40 }, I.ping),
    I.n.getState(),
    I.n.getState().then((n) => shown.push(n)),
    I.raise(),
  ]);
  expect(shown).toEqual([1, 1]);
});

test('an implementation that comes during a failing resync is still heard', async () => {
  const { I } = register(SCHEMA);
  I.setImplementation(starting(1));
  const { list, heard } = follow(open());
  await list.getState();
  let fail;
  I.setImplementation({ getInitialListState: () => new Promise((_, reject) => (fail = reject)) });
  await settle();
  I.setImplementation(starting(3));
  await settle();
  fail(new Error('late'));
  await settle();
  expect(heard).toEqual([3]);
});
