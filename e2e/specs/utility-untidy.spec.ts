// Utility processes as apps run them.
import { expect, test } from '../stage/fixture.js';
import { entryOf } from '../stage/utility/work.js';

/** Runs in main. `stage.start(options)` moves the interface to a process. */
function setUp(stage, entry) {
  const { Untidy } =
    stage.register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Untidy {
    wasLocked() -> boolean pid() -> number hang() spawnHelper() -> number print() startReporter() }`);
  const LOCK = `${stage.electron.app.getPath('userData')}/lock`;
  stage.start = ({ env, ...options } = {}) =>
    Untidy.runIn(entry, { env: { ...process.env, LOCK, ...env }, ...options });
}

test.beforeEach(({ inMain }) => inMain(setUp, entryOf('untidy.mjs')));

test('calls end and then work when the process is killed and its helper lives on', async ({
  inMain,
}) => {
  const result = await inMain(async ({ start, open, run }) => {
    start();
    const win = await open();
    const [helper, pid] = await run(win, ({ connect, outcome }) => {
      const { Untidy } = connect('Test');
      window.unfinished = outcome(Untidy.hang);
      return Promise.all([Untidy.spawnHelper(), Untidy.pid()]);
    });
    process.kill(pid, 'SIGKILL');
    const [code, next] = await run(win, async ({ connect }) => [
      (await window.unfinished).code,
      await connect('Test').Untidy.pid(),
    ]);
    return [code, next !== pid, process.kill(helper)];
  });
  expect(result).toEqual(['GONE', true, true]);
});

test('two processes of one entry never run at once, and dispose gives the end', async ({
  inMain,
}) => {
  const result = await inMain(async ({ start, outcome }) => {
    const first = start();
    await first.methods.pid();
    first.dispose();
    const second = start();
    const [wasLocked, pid] = [await second.methods.wasLocked(), await second.methods.pid()];
    await second.dispose();
    return [wasLocked, (await outcome(() => process.kill(pid, 0))).code];
  });
  expect(result).toEqual([false, 'ESRCH']);
});

test('a process whose output is piped does not block', async ({ inMain }) => {
  const printed = ({ start, orHung }) => orHung(start({ stdio: 'pipe' }).methods.print());
  expect(await inMain(printed)).toBeUndefined();
});

for (const LISTENS_ONCE of ['', '1'])
  test(`a crash reporter's messages and ports are left alone, whenever ${LISTENS_ONCE ? 'it listens' : 'main sends them'}`, async ({
    inMain,
  }) => {
    const reports = await inMain(
      async ({ start, electron, until }, env) => {
        const { utilityProcess, MessageChannelMain } = electron;
        const { fork } = utilityProcess;
        const reports = [];
        const handOver = (child, label) => {
          const { port1, port2 } = new MessageChannelMain();
          port1.on('message', ({ data }) => reports.push(data)).start();
          child.postMessage(label, [port2]);
        };
        utilityProcess.fork = (...args) => {
          const child = fork(...args);
          child.once('spawn', () => handOver(child, 'spawn'));
          return child.on('message', (data) => data.isReporter && handOver(child, 'request'));
        };
        await start({ env }).methods.startReporter();
        await until(() => reports.includes('report on request') && reports.length > 1);
        return reports;
      },
      { LISTENS_ONCE },
    );
    expect(reports.sort()).toEqual(
      [`${LISTENS_ONCE ? 'once' : 'report'} on spawn`, 'report on request'].sort(),
    );
  });

for (const HAS_LOGGER of ['', '1'])
  test(`an entry that rejects once as it starts is tried again${HAS_LOGGER && ', also if it logs that'}`, async ({
    inMain,
  }) => {
    const result = await inMain(async ({ start, outcome }, HAS_LOGGER) => {
      // As from Electron 37.
      const env = {
        FAILS_ONCE: '1',
        HAS_LOGGER,
        NODE_OPTIONS: '--unhandled-rejections=warn-with-error-code',
      };
      const { methods } = start({ env });
      return [await outcome(methods.wasLocked), await methods.wasLocked()];
    }, HAS_LOGGER);
    expect(result).toMatchObject([
      { code: 'GONE', message: expect.stringContaining('no database') },
      false,
    ]);
  });

test('a slow start is not ended for a rejection that the entry has logged', async ({ inMain }) => {
  const wasLocked = await inMain(({ start }) =>
    start({ env: { IS_SLOW: '1', HAS_LOGGER: '1' } }).methods.wasLocked(),
  );
  expect(wasLocked).toBe(false);
});
