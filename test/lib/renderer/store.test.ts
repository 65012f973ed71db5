import { expect, test, vi } from 'vitest';
import { open, register, settle, TAGS } from '../../support/app.js';
import { serveStore } from '../../support/stores.js';

function deferred() {
  const call = {};
  call.promise = new Promise((resolve, reject) => Object.assign(call, { resolve, reject }));
  return call;
}

function listenTo(store, method = 'onStateChange') {
  const heard = [];
  store[method]((state) => heard.push(state));
  return heard;
}

function catchReports() {
  const reported = [];
  vi.spyOn(console, 'error').mockImplementation(({ message }) => reported.push(message));
  return reported;
}

const fail = (message) => () => {
  throw new Error(message);
};

test('one object in two places of a union arrives', async () => {
  const { store, update } = await serveStore(
    '{ selected: Item? items: Item[] } | { error: string }',
    { error: 'none yet' },
    { declarations: 'structure Item { tags: string[] }' },
  );
  const heard = listenTo(store);
  const states = [['a'], ['a', 'b']]
    .map((tags) => ({ tags }))
    .map((a) => ({ selected: a, items: [a] }));
  states.forEach((state) => update(state));
  await settle();
  expect(heard).toEqual(states);
});

test.each(['Link', 'unknown'])('a change 900 levels down in %s arrives', async (type) => {
  const chain = (n) => Array.from({ length: 900 }).reduce((next) => ({ n: 0, next }), { n });
  const end = (link) => (link.next ? end(link.next) : link);
  const { store, update, edit } = await serveStore(type, chain(1), {
    declarations: 'structure Link { n: number next?: Link }',
  });
  const heard = listenTo(store);
  update(chain(2));
  edit((draft) => end(draft).n++);
  await settle();
  expect(heard.map((state) => end(state).n)).toEqual([2, 3]);
});

test('bytes that the page has transferred away are put right', async () => {
  const state = { data: Uint8Array.of(1), raw: Uint8Array.of(2).buffer, n: 0 };
  const { store, update } = await serveStore('{ data: bytes raw: unknown n: number }', state);
  const { data, raw } = await store.getState();
  structuredClone(0, { transfer: [data.buffer, raw] });
  const heard = listenTo(store);
  update({ ...state, n: 1 });
  await settle();
  expect(heard).toEqual([{ ...state, n: 1 }]);
});

test.each([
  ['numbers', (n) => n],
  ['shared parts', (n) => Array(2).fill({ n })],
])('three updates of %s during a sync read are heard as three', async (_, stateOf) => {
  const { store, update } = await serveStore('unknown', stateOf(0));
  const heard = listenTo(store);
  const send = (...numbers) => numbers.forEach((n) => update(stateOf(n)));
  send(1, 2, 3);
  expect(store.getStateSync()).toEqual(stateOf(3));
  await settle();
  let found;
  const stop = store.onStateChange(() => {
    stop();
    send(5, 6, 7);
    found = store.getStateSync();
  });
  send(4);
  await settle();
  expect(found).toEqual(stateOf(7));
  expect(heard).toEqual([1, 2, 3, 4, 5, 6, 7].map(stateOf));
});

test('subscribe starts with the current state, and ends when told', async () => {
  const { update } = await serveStore('number', 1);
  const store = open().connect('Test').I.it;
  const early = listenTo(store, 'subscribe');
  expect(early).toEqual([]);
  await settle();
  const late = [];
  const stop = store.subscribe((n) => late.push(n));
  expect(late).toEqual([1]);
  update(2);
  await settle();
  stop();
  update(3);
  await settle();
  expect([early, late]).toEqual([
    [1, 2, 3],
    [1, 2],
  ]);
});

test('a subscriber that throws at once is reported, and can still unsubscribe', async () => {
  const { store, update } = await serveStore('number', 1);
  const reported = catchReports();
  store.subscribe(fail('oops'))();
  update(2);
  await settle();
  expect(reported).toEqual(['oops']);
});

test('optimistic changes show at once, stack on what main sends, and go when settled', async () => {
  const { store, update } = await serveStore('string[]', ['main']);
  const heard = listenTo(store);
  const [a, b] = [deferred(), deferred()];
  const adding = (word) => (words) => (words.includes(word) ? words : [...words, word]);
  expect(store.optimistic(adding('a'), a.promise)).toBe(a.promise);
  store.optimistic(adding('b'), b.promise);
  expect(heard.map(String)).toEqual(['main,a', 'main,a,b']);
  update(['other']);
  expect(`${await store.getState()} ${store.getStateSync()}`).toBe('other,a,b other,a,b');
  a.reject(new Error('refused'));
  await expect(a.promise).rejects.toThrow('refused');
  expect(heard.at(-1)).toEqual(['other', 'b']);
  update(['other', 'b']);
  await settle();
  const shown = heard.at(-1);
  b.resolve();
  await settle();
  expect(await store.getState()).toBe(shown);
  expect(Object.isFrozen(shown)).toBe(true);
});

test('text does not step back when a later write is answered first', async () => {
  const { store, update } = await serveStore('string', 'a');
  const heard = listenTo(store);
  const [first, second] = [deferred(), deferred()];
  store.optimistic(() => 'ab', first.promise);
  store.optimistic(() => 'abc', second.promise);
  update('abc');
  await settle();
  second.resolve();
  await settle();
  first.resolve();
  await settle();
  expect(heard.join(' ')).toMatch(/^ab( abc)+$/);
});

test('a change made before there is a state waits for one', async () => {
  register(`${TAGS} interface I { [Store] n() -> number }`).I.setImplementation({
    getInitialNState: () => 1,
  });
  const store = open().connect('Test').I.n;
  const heard = listenTo(store);
  const call = deferred();
  store.optimistic((n) => n + 10, call.promise);
  await settle();
  call.resolve();
  await settle();
  expect(heard).toEqual([11, 1]);
});

test('a change that throws is reported once, and the others stay', async () => {
  const { store, update } = await serveStore('number', 1);
  const reported = catchReports();
  const { promise } = deferred();
  expect(store.optimistic(fail('oops'), promise)).toBe(promise);
  store.optimistic((n) => n + 10, promise);
  update(2);
  expect([await store.getState(), reported]).toEqual([12, ['oops']]);
  expect(() =>
    store.optimistic(
      (n) => n,
      () => promise,
    ),
  ).toThrow('the promise of the call');
});

test('a refused change leaves no trace, even in a Date that it set in place', async () => {
  const rows = [{ at: new Date(1) }, { at: new Date(2) }];
  const { store } = await serveStore('{ at: date }[]', rows);
  const heard = listenTo(store, 'subscribe');
  await settle();
  const change = ([first, second]) => [{ at: new Date(first.at.setTime(9)) }, second];
  await store.optimistic(change, Promise.reject(new Error('refused'))).catch(() => {});
  expect(heard.at(-1)).toEqual(rows);
  expect(heard.at(-1)[1]).toBe(heard[0][1]);
});

test('a change made by a listener is heard after the one that caused it', async () => {
  const { store, update } = await serveStore('number', 0);
  store.onStateChange((n) => n === 1 && store.optimistic(() => 2, deferred().promise));
  const heard = listenTo(store);
  update(1);
  await settle();
  expect(heard).toEqual([1, 2]);
});

test('a change that main has taken hides nothing of main while an earlier one is pending', async () => {
  const start = { isBusy: false, title: '', ids: [] };
  const { store, update } = await serveStore(
    '{ isBusy: boolean title: string ids: number[] }',
    start,
  );
  await store.getState();
  store.optimistic((state) => ({ ...state, isBusy: true }), deferred().promise);
  const call = deferred();
  store.optimistic((state) => ({ ...state, title: 'mine', ids: [1] }), call.promise);
  update({ ...start, title: 'mine', ids: [1] });
  await settle();
  call.resolve();
  await settle();
  update({ ...start, title: 'theirs' });
  expect(await store.getState()).toEqual({ isBusy: true, title: 'theirs', ids: [] });
});

test('text does not step back when replies cross, though main trims it and changes stamp it', async () => {
  const { store, update } = await serveStore('{ title: string at: number }[]', [
    { title: '', at: 0 },
  ]);
  await store.getState();
  const heard = listenTo(store);
  const [first, second] = [deferred(), deferred()];
  let clock = 0;
  store.optimistic(() => [{ title: 'a', at: ++clock }], first.promise);
  store.optimistic(() => [{ title: 'ab ', at: ++clock }], second.promise);
  update([{ title: 'a', at: 0 }]);
  update([{ title: 'ab', at: 0 }]);
  await settle();
  for (const call of [second, first]) {
    call.resolve();
    await settle();
  }
  const titles = heard.map(([{ title }]) => title);
  expect(titles.filter((title, at) => title !== titles[at - 1])).toEqual(['a', 'ab ', 'ab']);
});

test('a change that returns nothing is reported, and shows nothing', async () => {
  const reported = catchReports();
  const { store } = await serveStore('{ n: number }', { n: 1 });
  await store.getState();
  store.optimistic(() => {}, deferred().promise);
  expect(await store.getState()).toEqual({ n: 1 });
  expect(reported).toEqual(['An optimistic change must return the next state.']);
});
