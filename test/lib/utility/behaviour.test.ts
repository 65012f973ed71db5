// What holds of an implementation in main holds in a utility process, by either way.
import { EipcError, setRoles, withOptions } from 'eipc/main';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import * as cloning from '../../../lib/testing/clone.js';
import { open, register, TAGS } from '../../support/app.js';
import { codeOf, serving, settle, WAYS } from '../../support/utility.js';

describe.each(WAYS)('%s', (_, way) => {
  function start(members, implementation, { types = '', inMain = {}, inEntry = {} } = {}) {
    const { dispatchers } = serving({ I: implementation }, inEntry);
    const { I } = register(`${types} ${TAGS} interface I { ${members} }`, { ...way, ...inMain });
    return { I, dispatchers, methods: I.runIn('entry').methods };
  }

  test('a transform runs once on each argument, result, item, event and state', async () => {
    const references = { stepSchema: z.number().transform((n) => n + 1) };
    const { dispatchers, methods } = start(
      `echo(n: Step) -> Step [Stream] flow(n: Step) -> Step [Event] told(n: Step)
       [Event] [Queued] kept(n: Step) [Store] state() -> Step`,
      { echo: (n) => n * 10, flow: (n) => [n * 10], getInitialStateState: () => 100 },
      {
        types: 'zod_reference Step { import = "./steps" type = "Step" schema = "stepSchema" }',
        inMain: { references },
        inEntry: { references },
      },
    );
    const { I } = open().connect('Test');
    const heard = [];
    for (const listen of [I.onTold, I.onKept, I.state.onStateChange]) listen((n) => heard.push(n));
    const results = [I.echo(1), methods.echo(1), I.flow(1).next(), I.state.getState()];
    expect(await Promise.all(results)).toEqual([21, 21, { done: false, value: 21 }, 101]);
    dispatchers.I.dispatchTold(1);
    dispatchers.I.dispatchKept(2);
    dispatchers.I.updateStateStore(3);
    await settle();
    expect(heard).toEqual([2, 3, 4]);
  });

  test("a declared error's data is checked and trimmed, and main hears of each refusal once", async () => {
    const onRefused = vi.fn();
    const { methods } = start(
      'fail(data: unknown) [MaxSize=64] put(text: string) wrong() -> number',
      {
        fail: (data) => Promise.reject(new EipcError('Missing', 'missing', { data })),
        put() {},
        wrong: () => 'one',
      },
      { types: 'error Missing { id: number }', inMain: { onRefused } },
    );
    for (const api of [open().connect('Test').I, methods]) {
      await expect(api.fail({ id: 1, secret: 2 })).rejects.toSatisfy(
        ({ code, data }) => code === 'Missing' && JSON.stringify(data) === '{"id":1}',
      );
      const calls = [api.fail({}), api.put(1), api.put('x'.repeat(99)), api.wrong()];
      expect(await Promise.all(calls.map(codeOf))).toEqual([
        'INVALID_RESULT',
        'INVALID_ARGUMENT',
        'TOO_LARGE',
        'INVALID_RESULT',
      ]);
    }
    expect(
      onRefused.mock.calls.map(([{ member, origin }]) => `${member} ${origin}`).sort(),
    ).toEqual(['fail', 'put', 'put', 'wrong'].map((member) => `${member} app://main`));
  });

  test.each([
    [{}, {}, 'secret'],
    [{ maskError: () => new Error('of main') }, {}, 'The call failed'],
    [{ maskError: () => new Error('of main') }, { maskError: () => new Error('own') }, 'own'],
  ])(
    'moving an interface shows no error that was masked (%#)',
    async (inMain, inEntry, message) => {
      start('fail()', { fail: () => Promise.reject(new Error('secret')) }, { inMain, inEntry });
      await expect(open().connect('Test').I.fail()).rejects.toMatchObject({ message });
    },
  );

  test('rate limits hold for each page, and not for main', async () => {
    vi.spyOn(performance, 'now').mockReturnValue(0);
    const { methods } = start('[RateLimit=2] ping()', { ping() {} });
    const thrice = ({ ping }) => Promise.all([ping(), ping(), ping()].map(codeOf));
    for (const page of [open(), open()])
      expect(await thrice(page.connect('Test').I)).toEqual([
        'no error',
        'no error',
        'RATE_LIMITED',
      ]);
    expect(await thrice(methods)).toEqual(Array(3).fill('no error'));
  });

  test('a queued event waits for a listener, and is delivered once', async () => {
    const { dispatchers, methods } = start('ping() [Event] [Queued] kept(n: number)', {
      ping() {},
    });
    await methods.ping();
    dispatchers.I.dispatchKept(1);
    const [page, heard] = [open(), []];
    const listen = () => page.connect('Test').I.onKept((n) => heard.push(n));
    await page.connect('Test').I.ping();
    const stop = listen();
    await settle();
    stop();
    dispatchers.I.dispatchKept(2);
    await settle();
    page.navigate('app://main/next');
    listen();
    await settle();
    expect(heard).toEqual([1, 2]);
  });

  test('a queued event survives a double subscription, and a window that leaves it unheard', async () => {
    const { dispatchers, methods } = start('ping() [Event] [Queued] kept(n: number)', {
      ping() {},
    });
    await methods.ping();
    for (const n of [1, 2, 3]) dispatchers.I.dispatchKept(n);
    const [first, heard] = [open(), []];
    const { I } = first.connect('Test');
    I.onKept(() => {})();
    const stop = I.onKept((n) => heard.push(n) === 2 && stop());
    await settle();
    first.close();
    open()
      .connect('Test')
      .I.onKept((n) => heard.push(-n));
    await settle();
    expect(heard).toEqual([1, 2, -3]);
  });

  test('to and except aim by pageId', async () => {
    const { dispatchers } = start('id() -> number [Event] told(n: number)', {
      id: ({ pageId }) => pageId,
    });
    const pages = [open(), open()].map((page) => ({ ...page.connect('Test').I, heard: [] }));
    for (const { onTold, heard } of pages) onTold((n) => heard.push(n));
    const [first, second] = await Promise.all(pages.map(({ id }) => id()));
    dispatchers.I.to(first).dispatchTold(1);
    dispatchers.I.except(first).dispatchTold(2);
    dispatchers.I.to([first, second]).dispatchTold(3);
    await settle();
    expect(pages.map(({ heard }) => heard.join())).toEqual(['1,3', '2,3']);
    expect(() => dispatchers.I.to({})).toThrow('call.pageId');
  });

  test('an edit reaches the page, and what it left alone keeps its identity', async () => {
    const { dispatchers } = start('[Store] list() -> { n: number }[]', {
      getInitialListState: () => [],
    });
    const { list } = open().connect('Test').I;
    await list.getState();
    dispatchers.I.updateListStore([{ n: 1 }, { n: 2 }]);
    await settle();
    const before = await list.getState();
    dispatchers.I.editListStore((draft) => void draft[1].n++);
    await settle();
    const after = await list.getState();
    expect(after).toEqual([{ n: 1 }, { n: 3 }]);
    expect(after[0]).toBe(before[0]);
  });

  test('a read comes after the calls that were made before it', async () => {
    const { dispatchers } = start('set(n: number) [Store] n() -> number', {
      set: (n) => dispatchers.I.updateNStore(n),
      getInitialNState: () => 0,
    });
    const { I } = open().connect('Test');
    await I.n.getState();
    await I.set(1);
    void I.set(2);
    expect(await I.n.getState()).toBe(2);
  });

  test('call.signal says whether the call was cancelled or its page has gone', async () => {
    const signals = [];
    const { methods } = start('work()', {
      work: ({ signal }) => new Promise(() => signals.push(signal)),
    });
    const [page, controller] = [open(), new AbortController()];
    const { I } = page.connect('Test');
    const cancelled = [I, methods].map((api) =>
      codeOf(withOptions(api, { signal: controller.signal }).work()),
    );
    await settle();
    void codeOf(I.work());
    await settle();
    controller.abort();
    await settle();
    page.close();
    await settle();
    expect(await Promise.all(cancelled)).toEqual(['CANCELLED', 'CANCELLED']);
    expect(signals.map(({ reason }) => reason.code)).toEqual(['CANCELLED', 'CANCELLED', 'GONE']);
  });

  test('a role that comes late loses no event, and one that comes back finds the new state', async () => {
    const { dispatchers } = serving({
      I: { tell: () => dispatchers.I.dispatchTold(), getInitialNState: () => 0 },
    });
    const api = register(
      `validator Staff = role is "staff" ${TAGS} interface Open { ping() }
       [RendererAPI] [Validator=Staff] [ContextBridge]
       interface I { tell() [Event] told() [Store] n() -> number }`,
      way,
    );
    api.Open.setImplementation({ ping() {} });
    await api.I.runIn('entry').methods.tell();
    const page = open();
    await page.connect('Test').Open.ping();
    setRoles(page.webContents, ['staff']);
    const { I } = page.connect('Test');
    const onTold = vi.fn();
    I.onTold(onTold);
    await I.tell();
    expect(onTold).toHaveBeenCalledOnce();

    await I.n.getState();
    dispatchers.I.updateNStore(1);
    await settle();
    setRoles(page.webContents, []);
    await settle();
    dispatchers.I.updateNStore(2);
    expect(await codeOf(I.tell())).toBe('DENIED');
    setRoles(page.webContents, ['staff']);
    expect(await I.n.getState()).toBe(2);
  });

  test("a page follows a store and an event from process to main to its window's own, and back", async () => {
    const withState = (n) => ({ getInitialNState: () => n });
    const { I, dispatchers } = start('[Store] n() -> number [Event] told(n: number)', withState(1));
    const [page, states, told] = [open(), [], []];
    page.connect('Test').I.n.subscribe((n) => states.push(n));
    page.connect('Test').I.onTold((n) => told.push(n));
    await settle();
    const own = I.for(page.webContents).setImplementation(withState(2));
    await settle();
    dispatchers.I.dispatchTold(-1);
    await settle();
    own.dispose();
    await settle();
    dispatchers.I.dispatchTold(1);
    await settle();
    I.setImplementation(withState(3)).dispatchTold(3);
    await settle();
    I.runIn('entry');
    await settle();
    dispatchers.I.dispatchTold(4);
    await settle();
    expect([states, told]).toEqual([
      [1, 2, 1, 3, 1],
      [1, 3, 4],
    ]);
  });

  test('an update that was under way does not outlast the implementation that sent it', async () => {
    const { I, dispatchers } = start('[Store] n() -> number', { getInitialNState: () => 1 });
    const [page, states] = [open(), []];
    page.connect('Test').I.n.subscribe((n) => states.push(n));
    await settle();
    I.for(page.webContents)
      .setImplementation({ getInitialNState: () => 2 })
      .updateNStore(2);
    dispatchers.I.updateNStore(-1);
    await settle();
    expect(states.at(-1)).toBe(2);
  });

  test('runIn after the page has loaded loses no event of its first call', async () => {
    const { dispatchers } = serving({ I: { tell: () => dispatchers.I.dispatchTold() } });
    const api = register(`${TAGS} interface I { tell() [Event] told() }`, way);
    const page = open();
    api.I.runIn('entry');
    const { I } = page.connectFromPreload('Test');
    const onTold = vi.fn();
    I.onTold(onTold);
    await I.tell();
    expect(onTold).toHaveBeenCalledOnce();
  });
});

test('what middleware changes in a read reaches the page, and does not touch the store', async () => {
  let isRedacting = true;
  const middleware = async (_, next) => Object.assign(await next(), isRedacting ? [-1] : []);
  serving({ I: { getInitialListState: () => [1] } });
  register(`${TAGS} interface I { [Store] list() -> number[] }`, { middleware }).I.runIn('entry');
  const { list } = open().connect('Test').I;
  expect(await list.getState()).toEqual([-1]);
  isRedacting = false;
  expect(await list.getState()).toEqual([1]);
});

test('a sync call is answered once the process runs', async () => {
  serving({ I: { double: (n) => 2 * n } });
  const { I } = register(`${TAGS} interface I { [Sync] double(n: number) -> number }`);
  expect(await I.runIn('entry').methods.double(1)).toBe(2);
  expect(open().connect('Test').I.double(2)).toBe(4);
});

test('the very first call that a new role allows goes directly, and so follows its event', async () => {
  const { dispatchers } = serving({ I: { tell: () => dispatchers.I.dispatchTold() } });
  const api = register(`validator Staff = role is "staff" ${TAGS} interface Open { ping() }
    [RendererAPI] [Validator=Staff] [ContextBridge] interface I { [Sync] tell() [Event] told() }`);
  api.Open.setImplementation({ ping() {} });
  await api.I.runIn('entry').methods.tell();
  const page = open();
  await page.connect('Test').Open.ping();
  setRoles(page.webContents, ['staff']);
  const { I } = page.connect('Test');
  const onTold = vi.fn();
  I.onTold(onTold);
  I.tell();
  expect(onTold).toHaveBeenCalledOnce();
});

test('a read that went through main while its store moved does not stop later updates', async () => {
  let answer;
  const initial = new Promise((resolve) => (answer = resolve));
  const { dispatchers } = serving({ I: { getInitialListState: () => initial } });
  const api = register(`${TAGS} interface I { [Store] list() -> number[] }`);
  api.I.setImplementation({ getInitialListState: () => [] });
  const { list } = open().connect('Test').I;
  api.I.runIn('entry');
  let shown;
  list.subscribe((state) => (shown = state));
  await settle();
  const listFrom = (first) => [first, ...Array(100).fill(0)];
  dispatchers.I.updateListStore(listFrom(1));
  answer([]);
  await settle();
  dispatchers.I.updateListStore(listFrom(2));
  await settle();
  expect(shown).toEqual(listFrom(2));
});

test('a page does not get its rate twice by calling both through main and directly', async () => {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  serving({ I: { ping() {} } });
  const api = register(`${TAGS} interface I { [RateLimit=1] ping() }`);
  api.I.setImplementation({ ping() {} });
  const { I } = open().connect('Test');
  api.I.runIn('entry');
  // The page has not heard of the move yet.
  await I.ping();
  expect(await codeOf(I.ping())).toBe('RATE_LIMITED');
});

test('main is not sent the events of a process that it only calls', async () => {
  const { dispatchers } = serving({ I: { ping() {} } });
  const { I } = register(`${TAGS} interface I { ping() [Event] told(text: string) }`);
  const { methods } = I.runIn('entry');
  await methods.ping();
  const clone = vi.spyOn(cloning, 'clone');
  dispatchers.I.dispatchTold('for pages');
  await methods.ping();
  expect(clone).toHaveBeenCalled();
  expect(JSON.stringify(clone.mock.calls)).not.toContain('for pages');
});
