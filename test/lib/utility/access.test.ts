// Access and order where a process dies, starts or is slow while roles come and go.
import { open, register } from '../../support/app.js';
import { setRoles } from 'eipc/main';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { MemoryProcess } from '../../../lib/testing/memory-process.js';
import { codeOf, serving, settle, WAYS, watchProcesses } from '../../support/utility.js';

const SCHEMA = `validator Staff = role is "staff" [RendererAPI] [Validator=Staff] [ContextBridge]
  interface I { put(n: number) hang() [Event] [Queued] kept(n: number) [Store] n() -> number }`;

function staff() {
  const page = open();
  setRoles(page.webContents, ['staff']);
  return { I: page.connect('Test').I, give: (...roles) => setRoles(page.webContents, roles), page };
}

describe.each(WAYS)('%s', (_, way) => {
  function start() {
    const ran = [];
    const served = serving({
      I: {
        put: (n) => void ran.push(n),
        hang: () => new Promise(() => {}),
        getInitialNState: () => 0,
      },
    });
    const onRefused = vi.fn();
    const { methods } = register(SCHEMA, { onRefused, ...way }).I.runIn('entry');
    return { ...served, ran, methods, onRefused, processes: watchProcesses() };
  }

  test('a page that lost its role while the process was down gets nothing of the next run', async () => {
    const { dispatchers, runs, methods, processes } = start();
    const [first, heard] = [staff(), []];
    first.I.onKept((n) => heard.push(`first ${n}`));
    await methods.put(0);
    processes.at(-1).kill();
    await settle();
    first.give();
    const implement = runs.getMockImplementation();
    runs.mockImplementation(() => implement().then(() => dispatchers.I.dispatchKept(1)));
    await methods.put(0);
    await settle();
    staff().I.onKept((n) => heard.push(`second ${n}`));
    await settle();
    expect(heard).toEqual(['second 1']);
  });

  test('a call that waits for the start does not run once its page has lost its role', async () => {
    const { runs, ran, onRefused } = start();
    const implement = runs.getMockImplementation();
    const waiting = [];
    runs.mockImplementation(() => new Promise((go) => waiting.push(go)).then(implement));
    const [first, second] = [staff(), staff()];
    const codes = Promise.all([codeOf(first.I.put(1)), codeOf(second.I.put(2))]);
    await settle();
    first.give();
    waiting[0]();
    expect([await codes, ran]).toEqual([['DENIED', 'no error'], [2]]);
    expect(onRefused).toHaveBeenCalledOnce();
  });

  test('calls keep their order when a role comes back and the process is slow to hear of it', async () => {
    const { ran } = start();
    const { I, give } = staff();
    await I.put(0);
    give();
    await settle();
    const { postMessage } = MemoryProcess.prototype;
    const delayed = [];
    const spy = vi.spyOn(MemoryProcess.prototype, 'postMessage');
    spy.mockImplementation(function (...args) {
      delayed.push(() => postMessage.apply(this, args));
    });
    give('staff');
    const calls = [I.put(1)];
    await settle();
    calls.push(I.put(2));
    await settle();
    spy.mockRestore();
    for (const send of delayed) send();
    await Promise.all(calls);
    expect(ran).toEqual([0, 1, 2]);
  });

  test('a page that has lost its role starts no process', async () => {
    const { runs, onRefused } = start();
    const { I, give } = staff();
    give();
    expect(await codeOf(I.put(1))).toBe('DENIED');
    expect([runs.mock.calls.length, onRefused.mock.calls.length]).toEqual([0, 1]);
    give('staff');
    expect(await codeOf(I.put(2))).toBe('no error');
  });

  test('a death is heard on both sides of a page although the ports stay open', async () => {
    const { processes } = start();
    const { I, page } = staff();
    const inPreload = page.connectFromPreload('Test').I;
    await Promise.all([I.put(1), inPreload.put(2)]);
    const unfinished = codeOf(inPreload.hang());
    await settle();
    processes.at(-1).ports.length = 0;
    processes.at(-1).kill();
    expect([await unfinished, await codeOf(I.put(3))]).toEqual(['GONE', 'no error']);
  });

  test('a process that dies at each read of its store is restarted ever more slowly', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    let isFatal = true;
    const { runs } = serving({
      I: {
        put() {},
        hang() {},
        getInitialNState: () => (isFatal ? new Promise(() => processes.at(-1).kill()) : 7),
      },
    });
    const processes = watchProcesses();
    register(SCHEMA, way).I.runIn('entry');
    const [{ I }, states] = [staff(), []];
    I.n.onStateChange((n) => states.push(n));
    void codeOf(I.n.getState());
    const pass = async (seconds) => {
      for (let step = 0; step < 4 * seconds; step++)
        await settle().then(() => vi.advanceTimersByTime(250));
    };
    await pass(20);
    expect(runs.mock.calls.length).toBeLessThanOrEqual(10);
    isFatal = false;
    await pass(6);
    expect(states).toEqual([7]);
  });
});

test('dispose gives the end of the process, and the next one starts only after it', async () => {
  const { runs } = serving({ I: { put() {}, hang() {}, getInitialNState: () => 0 } });
  const processes = watchProcesses();
  const { I } = register(SCHEMA);
  const first = I.runIn('entry');
  await first.methods.put(1);
  const kill = vi.spyOn(processes[0], 'kill').mockImplementation(() => {});
  const ended = vi.fn();
  void first.dispose().then(ended);
  const next = I.runIn('entry').methods.put(2);
  await settle();
  expect([kill, ended, runs].map((each) => each.mock.calls.length)).toEqual([1, 0, 1]);
  kill.mockRestore();
  processes[0].kill();
  await next;
  expect([ended, runs].map((each) => each.mock.calls.length)).toEqual([1, 2]);
});

test('what middleware does to an argument does not reach the process', async () => {
  const put = vi.fn();
  serving({ I: { put } });
  const middleware = ({ args }, next) => (args[0].n++, next());
  const schema =
    '[RendererAPI] [Validator=Own] [ContextBridge] interface I { put(value: unknown) }';
  register(schema, { middleware }).I.runIn('entry');
  await open().connect('Test').I.put({ n: 1 });
  expect(put.mock.lastCall[0]).toEqual({ n: 1 });
});

test('through main, each page gets the initial state that was made for it', async () => {
  const answers = [];
  const getInitialOwnState = ({ url }) =>
    new Promise((resolve) => answers.push(() => resolve(url)));
  serving({ I: { getInitialOwnState } });
  const schema =
    '[RendererAPI] [Validator=Own] [ContextBridge] interface I { [Store] own() -> string }';
  register(schema, WAYS[1][1]).I.runIn('entry');
  const urls = ['app://main/a', 'app://main/b'];
  const reads = urls.map((url) => open(url).connect('Test').I.own.getState());
  await vi.waitFor(() => expect(answers).toHaveLength(2));
  for (const answer of answers.toReversed()) answer();
  expect(await Promise.all(reads)).toEqual(urls);
});
