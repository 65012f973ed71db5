import path from 'node:path';
import { projectRoot } from '../setup/shell.js';
import { expect, launch, test } from '../stage/fixture.js';
import { entryOf, workBehind } from '../stage/utility/work.js';

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test('runIn and methods work before ready, and the process ends with the app, even if busy', async () => {
  const app = await launch(path.join(projectRoot, 'e2e/stage/utility/early-main.mjs'), {
    env: { STAGE_WORK: JSON.stringify(workBehind('Own')) },
  });
  const { wasReady, pid } = await app.evaluate(() => globalThis.early);
  expect([wasReady, isRunning(pid)]).toEqual([false, true]);
  await app.close();
  await expect.poll(() => isRunning(pid), { timeout: 30_000 }).toBe(false);
});

test('it starts on first use only, and dispose ends it, even while it is being launched', async ({
  inMain,
}) => {
  const result = await inMain(async (stage, { schema, entry }) => {
    const { register, open, run, until, outcome, electron } = stage;
    const count = (wanted) =>
      electron.app.getAppMetrics().filter(({ name }) => name === wanted).length;
    const { Work } = register(schema);
    const hasty = Work.runIn(entry, { serviceName: 'hasty' });
    const call = outcome(hasty.methods.who);
    // Long enough for the fork, and too short for its process to be there.
    for (let step = 0; step < 5; step++) await null;
    hasty.dispose();

    const work = Work.runIn(entry, { serviceName: 'work' });
    const win = await open();
    await run(win, ({ connect }) => void connect('Test').Work);
    const counts = [count('work')];
    await run(win, ({ connect }) => connect('Test').Work.who());
    counts.push(count('work'));
    work.dispose();
    await until(() => count('work') === 0);
    const after = await run(win, ({ connect, outcome }) => outcome(connect('Test').Work.who));
    return { counts, codes: [(await call).code, after.code], left: count('hasty') };
  }, workBehind('Own'));
  expect(result).toEqual({ counts: [0, 1], codes: ['GONE', 'NO_IMPLEMENTATION'], left: 0 });
});

test('a death fails what is unfinished, repeats nothing, and the next call of any kind restarts it', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run, outcome }, { schema, entry }) => {
    const execArgv = ['--js-flags=--max-old-space-size=64'];
    const { methods } = register(schema).Work.runIn(entry, { execArgv });
    const inPage = await run(await open(), async ({ connect, outcome }) => {
      const { Work } = connect('Test');
      const calls = [() => Work.awaitFile('/nowhere'), Work.crash, () => Work.mark('lost')];
      const codes = (await Promise.all(calls.map(outcome))).map(({ code }) => code);
      // The page's other side has never seen the link that has ended.
      const marks = await window.Test.Work.marks();
      const sync = [];
      // In one turn, so the page cannot hear its port close.
      for (const call of [Work.crashNow, () => Work.now(1)]) {
        try {
          sync.push(call());
        } catch ({ code }) {
          sync.push(code);
        }
      }
      return { codes, marks, sync };
    });
    // Several times, since each next call races main's news of the death.
    let exhausted;
    for (let round = 0; round < 6; round++) exhausted = await outcome(methods.exhaust);
    return { ...inPage, fromMain: [exhausted.code, await methods.marks()] };
  }, workBehind('Own'));
  expect(result).toEqual({
    codes: ['GONE', 'GONE', 'GONE'],
    marks: [],
    sync: ['GONE', 1],
    fromMain: ['GONE', []],
  });
});

test('an entry that cannot start names the cause to main and to the page', async ({ inMain }) => {
  const causes = {
    'missing.js': /^GONE .*could not be started: there is no entry at .*missing\.js$/,
    'throws.mjs': /^GONE .*threw before it called setImplementation: no database$/,
    'throws.cjs': /^GONE .*threw before it called setImplementation: no database$/,
    'rejects.cjs': /^GONE .*threw before it called setImplementation: Error: no database$/,
    'lacks-import.mjs': /^GONE .*exited with code 1 before .*: its stderr may say why$/,
    'never-serves.mjs': /^NO_IMPLEMENTATION .*has not called serve and setImplementation within/,
    'never-implements.cjs': /^NO_IMPLEMENTATION .*has not called setImplementation within 10 s$/,
  };
  const errors = await inMain(
    async ({ register, open, run, outcome }, entries) => {
      const api = register(
        entries
          .map((_, at) => `[RendererAPI] [ContextBridge] interface I${at} { ping() }`)
          .join('\n'),
      );
      // From Electron 37, an unhandled rejection only warns.
      const env = { ...process.env, NODE_OPTIONS: '--unhandled-rejections=warn' };
      const handles = entries.map((entry, at) => api[`I${at}`].runIn(entry, { env }));
      const win = await open();
      const inPage = ({ connect, outcome }, at) => outcome(connect('Test')[`I${at}`].ping);
      return Promise.all(
        handles.map(({ methods }, at) =>
          Promise.all([outcome(methods.ping), run(win, inPage, at)]),
        ),
      );
    },
    Object.keys(causes).map((name) => entryOf(`broken/${name}`)),
  );
  expect(errors.map((both) => both.map(({ code, message }) => `${code} ${message}`))).toEqual(
    Object.values(causes).map((cause) => Array(2).fill(expect.stringMatching(cause))),
  );
});

test('fifty restarts leak nothing', async ({ inMain }) => {
  const result = await inMain(async (stage, { schema, entry }) => {
    const { register, open, run, until, pause, require, electron } = stage;
    const { methods } = register(schema).Work.runIn(entry, { serviceName: 'work' });
    const win = await open();
    await run(win, ({ connect }) => {
      const { Work } = connect('Test');
      window.told = [];
      Work.onTold((n) => window.told.push(n));
      Work.count.subscribe(() => {});
      window.ports = [];
      window.MessageChannel = class extends MessageChannel {
        constructor() {
          super();
          window.ports.push(new WeakRef(this.port1));
        }
      };
    });
    // Each run seems a long one, so that the back-off does not make this test slow.
    const now = performance.now.bind(performance);
    let skipped = 0;
    performance.now = () => now() + skipped;
    const restart = async (round) => {
      await methods.who();
      skipped += 60_000;
      const crashAndTell = async ({ connect, outcome }, round) => {
        await outcome(connect('Test').Work.crash);
        await connect('Test').Work.tell(round);
      };
      await run(win, crashAndTell, round);
    };
    const census = async () => {
      for (let round = 0; round < 3; round++) await pause(20).then(globalThis.gc);
      const file = require('node:v8').writeHeapSnapshot(`${electron.app.getPath('userData')}/heap`);
      const { snapshot, nodes, strings } = JSON.parse(
        require('node:fs').readFileSync(file, 'utf8'),
      );
      const counts = { Link: 0, Exchange: 0, MessagePortMain: 0 };
      for (let at = 0; at < nodes.length; at += snapshot.meta.node_fields.length) {
        const isObject = snapshot.meta.node_types[0][nodes[at]] === 'object';
        const name = strings[nodes[at + 1]];
        if (isObject && Object.hasOwn(counts, name)) counts[name]++;
      }
      return counts;
    };
    await restart(0);
    const before = await census();
    for (let round = 1; round <= 50; round++) await restart(round);
    const processes = () => electron.app.getAppMetrics().filter(({ name }) => name === 'work');
    await until(() => processes().length === 1);
    const inPage = await run(win, async ({ pause }) => {
      for (let round = 0; round < 3; round++) await pause(20).then(() => globalThis.gc());
      return { told: window.told, ports: window.ports.filter((port) => port.deref()).length };
    });
    return { before, after: await census(), ...inPage };
  }, workBehind('Own'));
  expect(result.told).toEqual(Array.from({ length: 51 }, (_, round) => round));
  expect(result.before.Link).toBeGreaterThan(0);
  expect(result.after).toEqual(result.before);
  expect(result.ports).toBeLessThanOrEqual(3);
});
