// A small message causes little work, however often it comes. Work is counted here, not timed.
import { open, register, settle, TAGS } from '../../support/app.js';
import { unregisterSchema } from 'eipc/main';
import { EipcError } from 'eipc/renderer';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import * as facts from '../../../lib/access/facts.js';
import { weightOfCall, weightOfMessage } from '../../../lib/server/pages/weight.js';
import { StoreState } from '../../../lib/server/stores/state.js';
import { MemoryProcess } from '../../../lib/testing/memory-process.js';
import * as wire from '../../../lib/wire/messages.js';
import { unpack } from '../../../lib/wire/packets.js';
import { about, accountOf, call, rawPage } from '../../support/raw-page.js';
import { codeOf, serving, settle as settleProcess } from '../../support/utility.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const ROWS = times(20_000, (id) => ({ id, text: `the text of row ${id}` }));
const STORE = `${TAGS} interface I { [Store] rows() -> { id: number text: string }[] }`;
const countOf = (raw, type) =>
  raw.heard.flatMap(unpack).filter((each) => each.type === type).length;

test('listening again and again has a queue sent a few times, and the last listener gets all', async () => {
  const { I } = register(`${TAGS} interface I { [Event] [Queued] kept(n: number) }`);
  const dispatcher = I.setImplementation({});
  times(1000, dispatcher.dispatchKept);
  const raw = rawPage();
  times(1000, (id) => raw.notice([0, 0, ...about(wire.LISTEN, id, 'kept', true)]));
  await settle();
  expect(countOf(raw, wire.EVENT)).toBeLessThan(12_000);
  raw.heard.length = 0;
  await vi.advanceTimersByTimeAsync(1000);
  expect(raw.heard.flatMap(unpack).map(({ id }) => id)).toEqual(Array(1000).fill(999));
});

describe.each(['main', 'a process'])('reads of a large store in %s', (place) => {
  async function start(middleware) {
    const implementation = { getInitialRowsState: () => [] };
    const { dispatchers } = serving({ I: implementation });
    const { I } = register(STORE, { middleware });
    if (place === 'main') dispatchers.I = I.setImplementation(implementation);
    else I.runIn('entry');
    const { rows } = open().connect('Test').I;
    await rows.getState();
    dispatchers.I.updateRowsStore(ROWS);
    await settleProcess();
    return rows;
  }

  async function allOf(reads) {
    const outcomes = Promise.all(reads);
    for (let round = 0; round < 5; round++) {
      await settleProcess();
      await vi.advanceTimersByTimeAsync(200);
    }
    return outcomes;
  }

  test('those that pile up are answered by one, so few copies are made', async () => {
    const rows = await start(async (_, next) => structuredClone(await next()));
    const copy = vi.spyOn(StoreState.prototype, 'copy');
    const states = await allOf(times(200, () => rows.getState()));
    expect(copy.mock.calls.length).toBeLessThan(12);
    expect([...new Set(states)]).toEqual([ROWS]);
  });

  test('each that runs has a copy of its own', async () => {
    const lengths = [];
    const rows = await start(async (_, next) => {
      const state = await next();
      state.shift();
      lengths.push(state.length);
      return state;
    });
    const states = await allOf(times(15, () => rows.getState()));
    expect(lengths.length).toBeGreaterThan(3);
    expect([...new Set(lengths.slice(1))]).toEqual([19_999]);
    expect(states.at(-1)).toEqual(ROWS.slice(1));
  });

  test('they share an error too', async () => {
    let isClosed = false;
    const rows = await start(async (_, next) => {
      if (isClosed) throw new EipcError('CLOSED', 'no');
      return next();
    });
    isClosed = true;
    const codes = await allOf(times(50, () => codeOf(rows.getState())));
    expect(codes).toEqual(Array(50).fill('CLOSED'));
  });
});

test.each([
  ['at once', () => ROWS],
  ['later', async () => ROWS],
])('an initial state that comes %s is checked a few times for many reads', async (_, initial) => {
  const getInitialRowsState = vi.fn(initial);
  register(STORE).I.setImplementation({ getInitialRowsState });
  const raw = rawPage();
  raw.port([0, 0, ...times(200, (at) => call(2 * at + 1, 'rows', 0)).flat()]);
  await settle();
  await vi.advanceTimersByTimeAsync(1000);
  expect(countOf(raw, wire.RESULT)).toBe(200);
  expect(getInitialRowsState.mock.calls.length).toBeLessThan(12);
});

test('a large store holds up no read of another, and cancelled reads cost nothing', async () => {
  const ran = [];
  const middleware = (call, next) => (ran.push(call.member), next());
  const dispatcher = register(STORE.replace('[Store]', '[Store] n() -> number go() [Store]'), {
    middleware,
  }).I.setImplementation({ getInitialRowsState: () => [], getInitialNState: () => 0, go() {} });
  dispatcher.updateRowsStore(ROWS);
  const raw = rawPage();
  let id = -1;
  const send = (name, ...args) => raw.port([0, 0, ...call((id += 2), name, ...args)]);
  times(200, () => {
    send('rows', 0);
    raw.port([0, 0, ...about(wire.CANCEL, id, 'rows')]);
  });
  await settle();
  ran.length = 0;
  times(3, () => send('n', 0));
  send('go');
  send('rows', 0);
  await settle();
  await vi.advanceTimersByTimeAsync(500);
  expect(ran).toEqual(['n', 'n', 'n', 'go', 'rows']);
});

test('reads that wait for one that is cancelled are still answered', async () => {
  const gates = [];
  const getInitialRowsState = () => new Promise((resolve) => gates.push(() => resolve([])));
  register(STORE).I.setImplementation({ getInitialRowsState });
  const raw = rawPage();
  raw.port([0, 0, ...times(11, (at) => call(2 * at + 1, 'rows', 0)).flat()]);
  for (const id of [1, 17]) {
    await settle();
    raw.port([0, 0, ...about(wire.CANCEL, id, 'rows')]);
  }
  await settle();
  expect(gates).toHaveLength(10);
  for (const open of gates) open();
  await settle();
  expect([countOf(raw, wire.RESULT), accountOf(raw.page).pending]).toEqual([9, 0]);
});

test.each([
  [
    'saying that it holds none',
    (raw, id) => {
      raw.notice([0, 0, ...about(wire.WATCH, 0, 'rows')]);
      raw.port([0, 0, ...call(id, 'rows', 0)]);
    },
  ],
  ['a sync read', (raw, id) => raw.sync([0, 0, ...call(id, 'rows', 0)])],
])('a page that asks for the same state again and again, by %s, waits its turn', async (_, ask) => {
  register(STORE)
    .I.setImplementation({ getInitialRowsState: () => [] })
    .updateRowsStore(ROWS);
  const raw = rawPage();
  const events = times(200, (at) => ask(raw, 2 * at + 1));
  const answered = () =>
    countOf(raw, wire.RESULT) + events.filter((each) => each?.returnValue).length;
  await settle();
  expect(answered()).toBeLessThan(15);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(answered()).toBe(200);
});

test.each([
  [`app://main/${'a'.repeat(1e6)}`, /^app:\/\/main\/a{2037}$/],
  [`https://me:${'secret'.repeat(1e5)}@example.com/`, /^https:\/\/$/],
])('only the start of a long URL is looked at for a reason (%#)', (url, shown) =>
  expect(facts.withoutSecrets(url)).toMatch(shown),
);

test('whole-number keys weigh their room only in what a page has sent', () => {
  const leaves = [{ 950: 1 }];
  expect(weightOfMessage({ leaves, bytes: 0 })).toBeLessThan(500);
  expect(weightOfCall({ leaves, start: 0, end: 1 })).toBeGreaterThan(10_000);
});

test('saying hello again does not have a long URL parsed again', () => {
  register(STORE);
  const { ipc } = rawPage(`https://other.example/${'x'.repeat(100_000)}`);
  const parse = vi.spyOn(facts, 'factsOf');
  times(20, () => ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL));
  expect(parse).not.toHaveBeenCalled();
});

test('long keys are counted across calls, and the same one only once', async () => {
  register(`${TAGS} interface I { put(table: { string -> number }) }`).I.setImplementation({
    put() {},
  });
  const { I } = open().connect('Test');
  const put = (n) => codeOf(I.put({ [`${n}`.padStart(16_400, 'k')]: 1 }));
  const codes = await Promise.all(times(260, put));
  expect([codes.lastIndexOf('no error'), codes.at(-1)]).toEqual([255, 'RATE_LIMITED']);
  expect(await put(0)).toBe('no error');
  vi.advanceTimersByTime(10_001);
  expect(await put(259)).toBe('no error');
});

test("the defaults of a page's declared error stay in step with what it sent", async () => {
  const fields = times(200, (at) => `f${at}: number = 1`).join(' ');
  const { Q } = register(`structure Row { ${fields} } error Bad { rows: Row[] }
    [MainAPI] [Validator=Own] [ContextBridge] interface Q { ask(count: number) }`);
  const page = open();
  page.connect('Test').Q.setImplementation({
    ask(count) {
      throw new EipcError('Bad', 'bad', { data: { rows: times(count, () => ({})) } });
    },
  });
  const { ask } = Q.for(page.webContents);
  expect(await Promise.all([ask(10), ask(5000)].map(codeOf))).toEqual(['Bad', 'INVALID_RESULT']);
});

test.each([
  ['before each edit', (raw, lose, edit) => (lose(), edit())],
  [
    'after each edit, and reads it',
    (raw, lose, edit, id) => (edit(), lose(), raw.port([0, 0, ...call(id, 'rows', 0)])),
  ],
])('a page that loses a state %s is sent few whole ones', async (_, round) => {
  const dispatcher = register(STORE).I.setImplementation({ getInitialRowsState: () => [] });
  const raw = rawPage();
  dispatcher.updateRowsStore(ROWS);
  const lose = () => raw.notice([0, 0, ...about(wire.WATCH, 0, 'rows')]);
  for (let count = 0; count < 40; count++) {
    round(raw, lose, () => dispatcher.editRowsStore((rows) => void rows[0].id--), 2 * count + 1);
    await settle();
  }
  expect(countOf(raw, wire.STATE) + countOf(raw, wire.STATE_READ)).toBeLessThan(12);
});

test("a process is told a page's URL once, however often its account changes", async () => {
  serving({ I: { url: ({ url }) => url } });
  register(`${TAGS} interface I { url() -> string }`).I.runIn('entry');
  const page = open();
  const { url } = page.connect('Test').I;
  await url();
  const posted = vi.spyOn(MemoryProcess.prototype, 'postMessage');
  accountOf(page).charge(2 ** 27);
  await settleProcess();
  expect(posted.mock.calls).toMatchObject([[{ state: { url: undefined } }, []]]);
  expect(await url()).toBe('app://main/');
});

test('calls made while a module was away leave no gap for the next to wait at', async () => {
  const add = () => {
    const api = register(`${TAGS} interface I { ping() }`);
    api.I.setImplementation({ ping() {} });
    return api;
  };
  const first = add();
  const raw = rawPage();
  const leaves = call(1, 'ping');
  unregisterSchema(first);
  raw.port([2, 0, ...leaves]);
  raw.notice([1, 0]);
  add();
  raw.ipc.sendSync(wire.GRANTS_CHANNEL, raw.identity);
  raw.port([3, 0, ...call(3, 'ping')]);
  await settle();
  expect(countOf(raw, wire.RESULT)).toBe(1);
});

describe('behind reads that never end', () => {
  async function stuck() {
    const { I } = register(STORE);
    const answers = [];
    const dispatcher = I.setImplementation({
      getInitialRowsState: () => new Promise((resolve) => answers.push(resolve)),
    });
    const { rows } = open().connect('Test').I;
    const codes = times(9, () => codeOf(rows.getState()));
    await settle();
    return { I, dispatcher, answers, rows, waiting: codes.at(-1) };
  }

  test.each([
    ['an update', ({ dispatcher }) => dispatcher.updateRowsStore([])],
    ['another implementation', ({ I }) => I.setImplementation({ getInitialRowsState: () => [] })],
  ])('%s answers the next', async (_, mend) => {
    const app = await stuck();
    mend(app);
    expect(await app.rows.getState()).toEqual([]);
  });

  test('one that waits does not reach a disposed implementation', async () => {
    const { dispatcher, answers, waiting } = await stuck();
    dispatcher.dispose();
    answers[0]([]);
    expect(await waiting).toBe('NO_IMPLEMENTATION');
    expect(answers).toHaveLength(8);
  });
});

test('a large key that is read again and again waits its turn, whatever number the page gives it', async () => {
  const { I } = register(STORE.replace('rows()', 'rows(list: string)'));
  I.setImplementation({ getInitialRowsState: () => [] }).updateRowsStore('a', ROWS);
  const raw = rawPage();
  times(200, (at) => raw.port([0, 0, ...call(2 * at + 1, 'rows', 'a', 0, at + 1, false)]));
  await settle();
  expect(countOf(raw, wire.STATE_READ)).toBeGreaterThan(1);
  expect(countOf(raw, wire.STATE_READ)).toBeLessThan(12);
});
