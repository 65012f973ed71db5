// Whatever is kept because of a page counts against `limits.maxHeldBytes`.
import { open, register, TAGS } from '../../support/app.js';
import { EipcError, setRoles, withOptions } from 'eipc/main';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as wire from '../../../lib/wire/messages.js';
import { about, accountOf, call, linkTo, outcomes, rawPage } from '../../support/raw-page.js';
import { codeOf, entryIs, serving, settle, WAYS } from '../../support/utility.js';

const MEGABYTE = 2 ** 20;
const TEXT = 'x'.repeat(MEGABYTE);
const limits = { maxHeldBytes: 10.5 * MEGABYTE };
const SCHEMA = `${TAGS} interface I {
  hang(value: unknown) give() -> string quote() [Stream] flow() -> string
  [Event] told(text: string) [Event] [Queued] kept(text: string) [Store] text() -> string }`;
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const tally = (codes) =>
  codes.reduce((all, code) => ({ ...all, [code]: (all[code] ?? 0) + 1 }), {});
const lengthsOrCodes = (raw) =>
  raw.heard.flatMap(outcomes).map((each) => (each === TEXT ? 'text' : each));

function implementation() {
  const waiting = [];
  return {
    waiting,
    hang: () => new Promise((resolve) => waiting.push(resolve)),
    give: async () => TEXT,
    quote: () => Promise.reject(new EipcError('QUOTED', TEXT)),
    async *flow() {
      for (let count = 0; count < 40; count++) yield TEXT;
    },
    getInitialTextState: () => '',
  };
}

function start(options = {}) {
  const [served, onRefused] = [implementation(), vi.fn()];
  const { I } = register(SCHEMA, { limits, onRefused, ...options });
  return { ...served, onRefused, dispatcher: I.setImplementation(served) };
}

test.each([
  ['text', () => TEXT],
  ['text of two bytes a letter', () => '€'.repeat(MEGABYTE / 2)],
  ['bytes', () => new Uint8Array(MEGABYTE)],
  ['empty Maps', () => times(4000, () => new Map())],
  ['objects with a whole number for a key', () => times(85, () => ({ 1000: 1 }))],
])('unfinished calls count by what their arguments hold: %s', async (_, make) => {
  const { waiting } = start();
  const page = open();
  const { I } = page.connect('Test');
  const calls = times(20, () => codeOf(I.hang(make())));
  await settle();
  for (const finish of waiting) finish();
  expect(tally(await Promise.all(calls))).toEqual({ 'no error': 10, RATE_LIMITED: 10 });
  expect(accountOf(page).heldBytes).toBeLessThan(MEGABYTE / 10);
});

test.each([
  ['give', 'text'],
  ['quote', 'QUOTED'],
])('replies of %s count until the page proves that it has read them', async (name, outcome) => {
  start();
  const raw = rawPage();
  const callOften = async () => {
    // Claiming to have taken everything in is no proof.
    for (let id = 1; id < 40; id += 2) raw.port([0, 1e6, ...call(id, name)]);
    await settle();
    const found = tally(lengthsOrCodes(raw));
    raw.heard.length = 0;
    return found;
  };
  const first = await callOften();
  expect(first).toEqual({ [outcome]: 8, RATE_LIMITED: 12 });
  raw.port(raw.asked[0] + 1);
  expect((await callOften()).RATE_LIMITED).toBeGreaterThan(17);
  raw.asked.splice(0).forEach(raw.port);
  expect(await callOften()).toEqual(first);
});

test('replies by invoke count too', async () => {
  start();
  const raw = rawPage();
  const replies = await Promise.all(
    times(20, (at) => raw.invoke([0, 0, ...call(2 * at + 1, 'give')])),
  );
  expect(replies.flatMap(outcomes).filter((each) => each === 'RATE_LIMITED')).toHaveLength(10);
});

test('a page that reads can be sent any amount', async () => {
  const { dispatcher, onRefused } = start();
  const { I } = open().connect('Test');
  let heard = 0;
  I.onKept(() => heard++);
  I.onTold(() => heard++);
  for (let round = 0; round < 30; round++) {
    dispatcher.dispatchTold(await I.give());
    await settle();
  }
  for await (const item of I.flow()) heard += item === TEXT;
  times(40, () => dispatcher.dispatchKept(TEXT));
  await vi.waitFor(() => expect(heard).toBe(110), 20_000);
  expect(onRefused).not.toHaveBeenCalled();
});

test('a stream ends for a page that acknowledges items without reading them', async () => {
  start();
  const raw = rawPage();
  raw.port([0, 0, ...call(1, 'flow')]);
  for (let round = 0; round < 15; round++) {
    await settle();
    raw.port([0, 1e6, wire.ACK, 1, 0, 1, 1000]);
  }
  expect(lengthsOrCodes(raw)).toEqual([...Array(9).fill('text'), 'RATE_LIMITED']);
});

test.each([
  ['events', (dispatcher) => dispatcher.dispatchTold(TEXT)],
  ['updates', (dispatcher, at) => dispatcher.updateTextStore(TEXT + at)],
])('a page that leaves its %s unread is cut off, and its account is emptied', async (_, send) => {
  const { dispatcher, onRefused } = start();
  const raw = rawPage();
  const account = accountOf(raw.page);
  times(100, (at) => send(dispatcher, at));
  await settle();
  expect(raw.heard.length).toBeLessThan(27);
  expect([raw.isClosed, account.heldBytes]).toEqual([true, 0]);
  expect(onRefused.mock.calls).toMatchObject([
    [{ reason: expect.stringContaining('maxHeldBytes') }],
  ]);
});

test('early calls that find no room are refused, and keep their place', async () => {
  const { waiting } = start();
  const raw = rawPage();
  times(20, (at) => raw.port([at + 2, 0, ...call(2 * at + 1, 'hang', TEXT)]));
  expect(accountOf(raw.page).heldBytes).toBeLessThan(limits.maxHeldBytes);
  raw.port([1, 0]);
  await settle();
  expect([waiting.length, tally(lengthsOrCodes(raw))]).toEqual([10, { RATE_LIMITED: 10 }]);
});

test('copies of a state for middleware count', async () => {
  const gate = {};
  gate.promise = new Promise((resolve) => (gate.resolve = resolve));
  const middleware = async (_, next) => [await next(), await gate.promise][0];
  start({ middleware }).dispatcher.updateTextStore(TEXT);
  const page = open();
  const reads = times(4, () => page.connect('Test').I.text.getState());
  await settle();
  expect(accountOf(page).heldBytes).toBeGreaterThan(4 * TEXT.length);
  gate.resolve();
  await Promise.all(reads);
});

test("each module's calls stop at its own limit", async () => {
  start({ limits: { maxHeldBytes: 1000 } });
  const { I } = open().connect('Test');
  await expect(I.hang('x'.repeat(1000))).rejects.toThrow('over 1000 bytes (limits.maxHeldBytes)');
});

describe.each(WAYS)('with a process, %s', (_, way) => {
  test('what waits for its start counts, and is refused in order', async () => {
    let begin;
    const served = implementation();
    const { runs } = serving({ I: served });
    const implement = runs.getMockImplementation();
    entryIs(() => new Promise((resolve) => (begin = resolve)).then(implement));
    register(SCHEMA, { limits, ...way }).I.runIn('entry');
    const page = open();
    const calls = times(30, () => codeOf(page.connect('Test').I.hang(TEXT)));
    await settle();
    await settle();
    const { heldBytes } = accountOf(page);
    expect([heldBytes > 9 * MEGABYTE, heldBytes < limits.maxHeldBytes]).toEqual([true, true]);
    begin();
    await vi.waitFor(() => expect(served.waiting.length).toBeGreaterThanOrEqual(5));
    await settle();
    await settle();
    for (const finish of served.waiting) finish();
    const codes = await Promise.all(calls);
    expect(codes.slice(served.waiting.length)).not.toContain('no error');
    expect(Object.keys(tally(codes))).toEqual(['no error', 'RATE_LIMITED']);
  });

  test('a cancelled call keeps its place until the process is done with it', async () => {
    const served = implementation();
    serving({ I: served });
    register(SCHEMA, { limits: { maxPending: 3 }, ...way }).I.runIn('entry');
    const { I } = open().connect('Test');
    for (let round = 0; round < 10; round++) {
      const controller = new AbortController();
      void codeOf(withOptions(I, { signal: controller.signal }).hang(1));
      await settle();
      controller.abort();
      await settle();
    }
    expect(served.waiting).toHaveLength(3);
    for (const finish of served.waiting) finish();
    await settle();
    expect(await I.give()).toBe(TEXT);
  });

  test('what it holds leaves less room in main, and the other way round', async () => {
    const [inMain, inProcess] = [implementation(), implementation()];
    serving({ I: inProcess });
    const api = register(`${SCHEMA} ${TAGS} interface J { hang(value: unknown) }`, {
      limits,
      ...way,
    });
    api.I.runIn('entry');
    api.J.setImplementation(inMain);
    const { I, J } = open().connect('Test');
    for (const interfaces of [
      [I, J],
      [J, I],
    ]) {
      for (const each of interfaces) {
        times(12, () => codeOf(each.hang(TEXT)));
        for (let round = 0; round < 3; round++) await settle();
      }
      const finishes = [inMain, inProcess].flatMap(({ waiting }) => waiting.splice(0));
      expect([finishes.length >= 5, finishes.length <= 11]).toEqual([true, true]);
      for (const finish of finishes) finish();
      for (let round = 0; round < 3; round++) await settle();
    }
  });
});

test('items that main has taken from a process count until the page is sent them', async () => {
  serving({ I: implementation() });
  register(SCHEMA, WAYS[1][1]).I.runIn('entry');
  const raw = rawPage();
  raw.port([0, 0, ...call(1, 'flow')]);
  await vi.waitFor(() =>
    expect(raw.heard.filter((packet) => packet.includes(TEXT))).toHaveLength(4),
  );
  await settle();
  raw.asked.splice(0).forEach(raw.port);
  raw.port([0, 1e6]);
  expect(accountOf(raw.page).heldBytes).toBeGreaterThan(3 * MEGABYTE);
});

test('notices for a process that is not running count', () => {
  serving({ I: implementation() });
  register(SCHEMA).I.runIn('entry');
  const raw = rawPage();
  const before = accountOf(raw.page).heldBytes;
  times(1000, () => raw.notice([0, 0, ...about(wire.WATCH, 0, 'text')], linkTo('text')));
  expect(accountOf(raw.page).heldBytes - before).toBeGreaterThan(500_000);
});

test('an array too long for V8 to give its holes room weighs what it holds', async () => {
  const { I } = register(`${TAGS} interface I { give() -> unknown }`, { limits });
  I.setImplementation({ give: () => Object.assign([], { 123_456_789: 'a' }) });
  expect(await codeOf(open().connect('Test').I.give())).toBe('no error');
});

test('a call is pending while its implementation runs, also once middleware has given up', async () => {
  const middleware = (_, next) => void next();
  const { waiting } = start({ middleware, limits: { maxPending: 3 } });
  const { hang } = open().connect('Test').I;
  const codes = [];
  for (let count = 0; count < 5; count++) codes.push(await codeOf(hang(0)));
  waiting[0]();
  await settle();
  expect([tally(codes), await codeOf(hang(0))]).toEqual([
    { 'no error': 3, RATE_LIMITED: 2 },
    'no error',
  ]);
});

test("a process's stream ends if middleware opens it and then throws", async () => {
  serving({ I: implementation() });
  const middleware = async (_, next) => {
    next();
    await settle();
    throw new EipcError('AUDIT', 'It failed.');
  };
  register(SCHEMA, { limits, middleware }).I.runIn('entry');
  const page = open();
  expect(await codeOf(page.connect('Test').I.flow().next())).toBe('AUDIT');
  await settle();
  expect(accountOf(page)).toMatchObject({
    pending: 0,
    heldBytes: expect.toSatisfy((n) => n < MEGABYTE),
  });
});

test('a backlog of queued events leaves room for calls', async () => {
  const { dispatcher } = start();
  times(30, () => dispatcher.dispatchKept(TEXT));
  const { I } = open().connect('Test');
  const heard = vi.fn();
  I.onKept(heard);
  expect(await codeOf(I.give())).toBe('no error');
  await vi.waitFor(() => expect(heard).toHaveBeenCalledTimes(30), 30_000);
});

test('a queued event that no page has room for is dropped, and cuts off nobody', async () => {
  const { dispatcher, onRefused } = start();
  for (const text of [TEXT.repeat(30), 'small']) dispatcher.dispatchKept(text);
  const heard = [];
  open()
    .connect('Test')
    .I.onKept((text) => heard.push(text.length));
  await settle();
  expect([heard, onRefused.mock.calls]).toMatchObject([
    [5],
    [[{ code: 'TOO_LARGE', member: 'kept' }]],
  ]);
});

describe('with a process that is not running, and a page that has lost its role', () => {
  function lostRole() {
    serving({ I: implementation() });
    const guarded = SCHEMA.replace(
      TAGS,
      `validator Staff = role is "staff" ${TAGS} [Validator=Staff]`,
    );
    register(guarded, { limits: { maxHeldBytes: 200_000 } }).I.runIn('entry');
    const page = open();
    setRoles(page.webContents, ['staff']);
    return page;
  }

  test('denied calls leave nothing behind, and the first allowed one waits for none of them', async () => {
    const page = lostRole();
    const { I } = page.connect('Test');
    setRoles(page.webContents, []);
    for (let round = 0; round < 30; round++) await Promise.all(times(20, () => codeOf(I.quote())));
    expect(accountOf(page).heldBytes).toBeLessThan(100_000);
    setRoles(page.webContents, ['staff']);
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    expect(await codeOf(I.text.getState())).toBe('no error');
  });

  test('denials that are not read count, and no packet makes main throw', async () => {
    const page = lostRole();
    const raw = rawPage(undefined, wire.PAGE_SIDE, page);
    const account = accountOf(page);
    let send;
    const port = { on: (_, listener) => (send = listener), start() {}, close() {} };
    raw.ipc.postMessage(wire.PORT_CHANNEL, [...raw.identity, ...linkTo('give')], [port]);
    setRoles(page.webContents, []);
    send({
      data: [1, 0, ...call(1, 'give'), wire.RESULT, 3, 0, 200_000].concat(Array(200_000).fill(0)),
    });
    await settle();
    const before = account.heldBytes;
    send({ data: [2, 0, ...times(1000, (at) => call(2 * at + 5, 'give')).flat()] });
    expect(account.heldBytes - before).toBeGreaterThan(100_000);
    expect(vi.mocked(console.warn).mock.calls.join()).not.toContain('could not be handled');
  });
});
