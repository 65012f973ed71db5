import { configureApp } from 'eipc/testing';
import { registerSchema, unregisterSchema } from 'eipc/main';
import { serve } from 'eipc/utility';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { MemoryProcess } from '../../../lib/testing/memory-process.js';
import { open, register, TAGS, track } from '../../support/app.js';
import { project, root } from '../../support/project.js';
import { codeOf, entryIs, serving, settle, watchProcesses, WAYS } from '../../support/utility.js';

const PING = `${TAGS} interface I { ping() }`;
const TWO = `${PING} ${TAGS} interface J { ping() }`;
const ping = { ping() {} };

const registerOther = () =>
  track(
    registerSchema({ source: 'module Other [RendererAPI] [ContextBridge] interface K { ping() }' }),
  );

const freezeTime = () =>
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
afterEach(() => void vi.useRealTimers());

async function pass(ms) {
  await settle();
  vi.advanceTimersByTime(ms);
  await settle();
}

/** Main's messages to a process keep their order, but what is on a port overtakes them. */
function slowDownMain() {
  const { postMessage } = MemoryProcess.prototype;
  const waiting = [];
  vi.spyOn(MemoryProcess.prototype, 'postMessage').mockImplementation(function (...args) {
    const sent = Promise.all(waiting).then(settle);
    waiting.push(sent.then(() => postMessage.apply(this, args)));
  });
}

test.each([
  ['mjs', `import { serve } from '${root}/dist/utility.js';`],
  ['cjs', `const { serve } = require('${root}/dist/utility.cjs');`],
])('an entry in a .%s file is run anew at each start', async (extension, head) => {
  const { at } = project({
    [`entry.${extension}`]: `${head} let count = 0;
      serve('Test').then(({ I }) => I.setImplementation({ next: () => ++count }));`,
  });
  const { I } = register(`${TAGS} interface I { next() -> number }`);
  for (let run = 0; run < 2; run++) {
    const { methods } = I.runIn(at(`entry.${extension}`));
    expect([await methods.next(), await methods.next()]).toEqual([1, 2]);
  }
});

test('two interfaces share a process, which ends with the last', async () => {
  const { runs } = serving({ I: ping, J: ping });
  const api = register(TWO);
  const { I, J } = open().connect('Test');
  const first = api.I.runIn('entry');
  await I.ping();
  const second = api.J.runIn('./entry');
  await Promise.all([J.ping(), second.methods.ping()]);
  first.dispose();
  await settle();
  const calls = [I.ping(), first.methods.ping(), J.ping()];
  expect(await Promise.all(calls.map(codeOf))).toEqual(['NO_IMPLEMENTATION', 'GONE', 'no error']);
  expect(runs).toHaveBeenCalledOnce();
  second.dispose();
  await api.J.runIn('entry').methods.ping();
  expect(runs).toHaveBeenCalledTimes(2);
});

test('a start no longer waits for an interface that has been disposed', async () => {
  freezeTime();
  serving({ I: ping });
  const { I, J } = register(TWO);
  const [kept, dropped] = [I.runIn('entry'), J.runIn('entry')];
  const done = vi.fn();
  void kept.methods.ping().then(done);
  await settle();
  dropped.dispose();
  await settle();
  expect(done).toHaveBeenCalled();
});

test("one module's end leaves the entry's other module running, and able to restart", async () => {
  let signal;
  const runs = entryIs(async () => {
    const [{ I }, { K }] = await Promise.all([serve('Test'), serve('Other')]);
    I.setImplementation({ ping: (call) => new Promise(() => (signal = call.signal)) });
    K.setImplementation(ping);
  });
  const [first, other] = [register(PING), registerOther()];
  // The entry serves `Test` before main has moved anything of it there.
  const { methods } = other.K.runIn('entry');
  await methods.ping();
  first.I.runIn('entry');
  const unfinished = codeOf(open().connect('Test').I.ping());
  await settle();
  unregisterSchema(first);
  await methods.ping();
  expect([await unfinished, signal.aborted, runs.mock.calls.length]).toEqual(['DENIED', true, 1]);

  signal = undefined;
  const second = register(PING);
  void codeOf(second.I.runIn('entry').methods.ping());
  await methods.ping();
  await settle();
  expect([signal.aborted, runs.mock.calls.length]).toEqual([false, 2]);
});

test("an old handle's dispose does not touch the entry's next process", async () => {
  const { runs } = serving({ I: ping, J: ping });
  const old = register(TWO);
  const handle = old.I.runIn('entry');
  unregisterSchema(old);
  expect(() => old.I.runIn('entry')).toThrow('unregistered');
  const { I, J } = register(TWO);
  await I.runIn('entry').methods.ping();
  handle.dispose();
  await J.runIn('entry').methods.ping();
  expect(runs).toHaveBeenCalledOnce();
});

test('each failed start doubles the pause before the next', async () => {
  freezeTime();
  const runs = entryIs(() => Promise.reject(new Error('no database')));
  const { methods } = register(PING).I.runIn('entry');
  await expect(methods.ping()).rejects.toThrow('no database');
  for (const pause of [50, 100, 200]) {
    runs.mockClear();
    const call = codeOf(methods.ping());
    await pass(pause - 1);
    expect(runs).not.toHaveBeenCalled();
    await pass(1);
    expect(await call).toBe('GONE');
  }
});

test('an entry that logs a rejection and is not ready after 10 s is ended, but only once', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  entryIs(
    async () =>
      void processes.at(-1).emit('message', { type: 'threw', message: 'no', isInDoubt: true }),
  );
  const { methods } = register(PING).I.runIn('entry');
  const processes = watchProcesses();
  const outcomes = [];
  for (let round = 0; round < 2; round++) {
    const code = codeOf(methods.ping());
    for (const ms of [100, 9000]) await settle().then(() => vi.advanceTimersByTimeAsync(ms));
    const wasAlive = !processes.at(-1).hasExited;
    await vi.advanceTimersByTimeAsync(1100);
    outcomes.push([wasAlive, await code]);
  }
  expect(outcomes).toEqual([
    [true, 'GONE'],
    [true, 'NO_IMPLEMENTATION'],
  ]);
});

test('a crash does not use up the one retry of an entry that logs a rejection', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  entryIs(async () => {
    if (processes.length !== 2) return void (await serve('Test')).I.setImplementation(ping);
    processes[1].emit('message', { type: 'threw', message: 'locked', isInDoubt: true });
  });
  const { methods } = register(PING).I.runIn('entry');
  const processes = watchProcesses();
  const outcomes = [];
  for (let round = 0; round < 3; round++) {
    const code = codeOf(methods.ping());
    for (const ms of [600, 11_000]) await settle().then(() => vi.advanceTimersByTimeAsync(ms));
    await settle();
    outcomes.push(await code);
    if (round === 0) await (processes[0].kill(), settle());
  }
  expect(outcomes).toEqual(['no error', 'GONE', 'no error']);
});

test('an entry that throws between two of its interfaces is tried again', async () => {
  let starts = 0;
  entryIs(async () => {
    const { I, J } = await serve('Test');
    I.setImplementation(ping);
    if (++starts === 1) {
      // As from Electron 37, the process tells of the rejection and lives on.
      return processes[0].emit('message', { type: 'threw', message: 'no database' });
    }
    J.setImplementation(ping);
  });
  const { I, J } = register(TWO);
  const processes = watchProcesses();
  I.runIn('entry');
  const { methods } = J.runIn('entry');
  await expect(methods.ping()).rejects.toThrow('no database');
  await methods.ping();
});

test("a packaged app's pages are not told what the entry threw", async () => {
  configureApp({ isPackaged: true, loadEntry: () => Promise.reject(new Error('/home/secret')) });
  register(PING).I.runIn('entry');
  await expect(open().connect('Test').I.ping()).rejects.toThrow(/threw before it called \w+$/);
  expect(vi.mocked(console.warn).mock.calls.join()).toContain('/home/secret');
});

test.each([
  [() => serve('Tset'), 'no interface of module "Tset". This entry can serve: Test.'],
  [() => serve('Test').then(() => serve('Test')), 'already served'],
  [() => serve('Test', { middleware() {} }), 'serve has no option "middleware"'],
  [async () => (await serve('Test')).I.setImplementation({}), 'ping'],
])('a mistake in the entry is named (%#)', async (start, words) => {
  entryIs(start);
  await expect(register(PING).I.runIn('entry').methods.ping()).rejects.toThrow(words);
});

describe.each(WAYS)('%s', (_, way) => {
  const SCHEMA = `${TAGS} interface I {
    ping() [Event] told() [Event] [Queued] kept() [Store] n() -> number }`;

  function listen() {
    const { I } = open().connect('Test');
    const heard = [];
    I.onTold(() => heard.push('told'));
    I.onKept(() => heard.push('kept'));
    I.n.onStateChange((n) => heard.push(n));
    void codeOf(I.n.getState());
    return heard;
  }

  async function implement() {
    const { I } = await serve('Test');
    const dispatcher = I.setImplementation({
      getInitialNState: () => 1,
      ping() {
        dispatcher.dispatchTold();
        dispatcher.dispatchKept();
      },
    });
  }

  test('listeners do not restart an entry that cannot start, and hear it once it can', async () => {
    freezeTime();
    const runs = entryIs(() => Promise.reject(new Error('no database')));
    const { methods } = register(SCHEMA, way).I.runIn('entry');
    const heard = listen();
    for (let round = 0; round < 3; round++) await pass(10_000);
    expect(runs).toHaveBeenCalledOnce();
    runs.mockImplementation(implement);
    await methods.ping();
    await settle();
    expect(heard.toSorted()).toEqual([1, 'kept', 'told']);
  });

  test('listeners hear a process that was too slow for its first calls', async () => {
    freezeTime();
    entryIs(() => new Promise((resolve) => setTimeout(resolve, 15_000)).then(implement));
    const { methods } = register(SCHEMA, way).I.runIn('entry');
    const heard = listen();
    const first = codeOf(methods.ping());
    await pass(10_000);
    expect(await first).toBe('NO_IMPLEMENTATION');
    await pass(5000);
    await methods.ping();
    await settle();
    expect(heard.toSorted()).toEqual([1, 'kept', 'told']);
  });

  test("a call does not overtake main's word that it may be made", async () => {
    serving({ I: ping, J: ping });
    const api = register(TWO, way);
    const { I, J } = open().connect('Test');
    await Promise.all([api.I.runIn('entry').methods.ping(), I.ping()]);
    slowDownMain();
    const fromMain = codeOf(api.J.runIn('entry').methods.ping());
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    expect([await codeOf(J.ping()), await fromMain]).toEqual(['no error', 'no error']);
  });

  test('a page that listens during the start hears what an earlier call of main dispatches', async () => {
    slowDownMain();
    entryIs(implement);
    const called = register(SCHEMA, way).I.runIn('entry').methods.ping();
    const heard = listen();
    await called;
    await settle();
    expect(heard).toContain('told');
  });

  test("a page's last call runs, although the process starts long after the page has gone", async () => {
    freezeTime();
    const called = vi.fn();
    entryIs(async () => {
      await new Promise((resolve) => setTimeout(resolve, 5000));
      (await serve('Test')).I.setImplementation({ ping: called });
    });
    register(PING, way).I.runIn('entry');
    const page = open();
    void codeOf(page.connect('Test').I.ping());
    await settle();
    page.close();
    await pass(3000);
    await pass(3000);
    expect(called).toHaveBeenCalledOnce();
  });
});

test("an entry that is still loading when it is disposed does not join the next one's process", async () => {
  const { I } = register(PING);
  let finishLoading;
  const slowStart = new Promise((resolve) => (finishLoading = resolve));
  const pings = [];
  const runs = entryIs(async () => {
    const run = runs.mock.calls.length;
    if (run === 1) await slowStart;
    (await serve('Test')).I.setImplementation({ ping: () => void pings.push(run) });
  });
  const first = I.runIn('entry.js');
  const lost = codeOf(first.methods.ping());
  await settle();
  first.dispose();
  const answered = I.runIn('entry.js').methods.ping();
  await settle();
  finishLoading();
  await Promise.all([answered, settle()]);
  const outcome = await Promise.race([runs.mock.results[0].value, 'waiting for its own parent']);
  expect([await lost, pings, outcome]).toEqual(['GONE', [2], 'waiting for its own parent']);
});

test.each(WAYS)("a store's listener outlasts a restart that fails, %s", async (_, way) => {
  freezeTime();
  let run = 0;
  const processes = watchProcesses();
  entryIs(async () => {
    const own = ++run;
    if (own === 2) throw new Error('not yet');
    (await serve('Test')).I.setImplementation({ getInitialRunState: () => own });
  });
  vi.spyOn(console, 'error').mockImplementation(() => {});
  register(`${TAGS} interface I { [Store] run() -> number }`, way).I.runIn('entry');
  const seen = [];
  open()
    .connect('Test')
    .I.run.subscribe((state) => seen.push(state));
  await settle();
  processes[0].kill();
  for (let count = 0; count < 8; count++) await pass(500);
  expect(seen).toEqual([1, 3]);
});
