// What main really keeps because of a page, and what a page can learn or make wait.
import { expect, test } from '../stage/fixture.js';
import { workBehind } from '../stage/utility/work.js';

const MEGABYTE = 2 ** 20;

/** Runs in main. `hang` is route 0, `hangNow` 1, `give` 2 and `quote` 3. */
async function setUp(stage, limits) {
  const { register, open, run, pause, EipcError } = stage;
  stage.refusals = [];
  const { Sink } = register(
    `[RendererAPI] [Validator=Own] [ContextBridge] interface Sink {
      hang(value: unknown) [Sync] hangNow(value: unknown) give() -> string quote(text: string)
      ping() [Event] told(text: string) }`,
    { limits, onRefused: ({ code, member }) => stage.refusals.push(member ? code : 'cut off') },
  );
  const waiting = [];
  const hang = () => new Promise((resolve) => waiting.push(resolve));
  stage.dispatcher = Sink.setImplementation({
    hang,
    hangNow: hang,
    give: () => 'x'.repeat(2 ** 20),
    quote: (text) => Promise.reject(new EipcError('QUOTED', text)),
    ping() {},
  });
  stage.win = await open('app://main/', { preload: 'hostile' });
  await run(stage.win, ({ connect }) => connect('Test').Sink.ping());
  const used = async () => {
    for (let round = 0; round < 3; round++) await pause(20).then(() => globalThis.gc());
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  /** The megabytes that are still kept after a function has run in the page. */
  stage.keptAfter = async (action) => {
    const before = await used();
    await run(stage.win, action);
    await run(stage.win, ({ connect, outcome }) => outcome(connect('Test').Sink.ping));
    return Math.round(((await used()) - before) / 2 ** 20);
  };
}

test('an unfinished call does not keep the rest of its packet', async ({ inMain }) => {
  await inMain(setUp, { maxBytes: 1000 });
  const { kept, refusals } = await inMain(async ({ keptAfter, refusals }) => {
    const kept = await keptAfter(({ packetOf, call }) => {
      const { raw, ownPort } = window;
      for (let id = 1001; id < 1061; id += 12) {
        const loads = () => ['x'.repeat(20e6), new Uint8Array(20e6)][(id - 1001) % 24 ? 1 : 0];
        ownPort.postMessage(packetOf(call(id, 0, 1), call(id + 2, 0, loads())));
        const packet = new Set([packetOf(call(id + 4, 0, 1), call(id + 6, 0, loads()))]);
        void raw.invoke('eipc:call', [raw.welcome().token, 1], packet);
      }
      return raw.sendSync('eipc:processes', [raw.welcome().token, 1]);
    });
    return { kept, refusals };
  });
  expect(refusals).toEqual(Array(10).fill('TOO_LARGE'));
  expect(kept).toBeLessThan(30);
});

test('errors that quote the page are not kept for a page that never confirms them', async ({
  inMain,
}) => {
  await inMain(setUp, {});
  const kept = await inMain(({ keptAfter }) =>
    keptAfter(async ({ packetOf, call, until }) => {
      let replies = 0;
      const { ownPort } = window;
      ownPort.addEventListener('message', ({ data }) => (replies += Array.isArray(data)));
      for (let id = 1001; id < 1201; id += 2)
        ownPort.postMessage(packetOf(call(id, 3, 'x'.repeat(1e6))));
      await until(() => replies >= 100);
    }),
  );
  expect(kept).toBeLessThan(20);
});

test('a port that nobody reads is refused more replies, and cut off by events', async ({
  inMain,
}) => {
  await inMain(setUp, { maxHeldBytes: 20 * MEGABYTE });
  const result = await inMain(async ({ run, win, refusals, dispatcher, until }) => {
    // The page's own client reads, and so is sent any amount.
    await run(win, async ({ connect }) => {
      for (let round = 0; round < 60; round++) await connect('Test').Sink.give();
    });
    const whileReading = refusals.length;
    await run(win, ({ packetOf, call }) => {
      const { raw } = window;
      for (let id = 1000; id < 1200; id += 2)
        raw.postUnread([raw.welcome().token, 0], packetOf(call(id, 2)));
    });
    await until(() => refusals.length >= 80);
    for (let round = 0; round < 40; round++) dispatcher.dispatchTold('x'.repeat(2 ** 20));
    await until(() => refusals.includes('cut off'));
    const ping = ({ connect, outcome }) =>
      outcome(connect('Test').Sink.ping).then((it) => it?.code);
    const pings = [await run(win, ping)];
    await win.loadURL('app://main/again');
    return { whileReading, codes: [...new Set(refusals)], pings: [...pings, await run(win, ping)] };
  });
  expect(result).toEqual({
    whileReading: 0,
    codes: ['RATE_LIMITED', 'cut off'],
    pings: ['DENIED', undefined],
  });
});

test('early packets count by what they hold in memory', async ({ inMain }) => {
  await inMain(setUp, { maxHeldBytes: 40 * MEGABYTE });
  const kept = await inMain(({ keptAfter }) =>
    keptAfter(({ call }) => {
      const maps = Array.from({ length: 50_000 }, () => new Map());
      for (let at = 0; at < 20; at++)
        window.ownPort.postMessage([1000 + at, 0, ...call(1001 + 2 * at, 0, maps)]);
    }),
  );
  expect(kept).toBeLessThan(45);
});

test('a denied page gets the same answer for a member and for a number that stands for none', async ({
  inMain,
}) => {
  const answers = await inMain(async ({ guardVault, open, run }) => {
    guardVault();
    return run(await open('app://evil/', { preload: 'hostile' }), async ({ packetOf, call }) => {
      const { raw } = window;
      const answers = new Set();
      for (const route of [0, 1, 2, 3, 4, 99]) {
        const args = [[raw.welcome().token, 1], packetOf(call(1, route))];
        answers.add((await raw.invoke('eipc:call', ...args)) + raw.sendSync('eipc:sync', ...args));
      }
      return [...answers];
    });
  });
  expect(answers).toEqual([expect.stringContaining('DENIED')]);
});

test('what a page sends to a process that has not started is counted, or cuts it off', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run, until }, { schema, entry }) => {
    const refusals = [];
    const onRefused = ({ code, member }) => refusals.push(member ? code : 'cut off');
    register(schema, { onRefused, limits: { maxHeldBytes: 10.5 * 2 ** 20 } }).Work.runIn(entry);
    const win = await open('app://main/', { preload: 'hostile' });
    await run(win, ({ packetOf, message, LISTEN }) => {
      const packet = packetOf(message(LISTEN, 1, 0, 'x'.repeat(20e6)));
      window.raw.send('eipc:notice', [window.raw.welcome().token, 1, 1, 1], packet);
    });
    await until(() => refusals.length > 0);
    const afterNotice = refusals.splice(0);
    await win.loadURL('app://main/again');
    await run(win, async ({ connect, outcome }) => {
      const { Work } = connect('Test');
      const labels = Array.from({ length: 30 }, (_, at) => `${at}`.padEnd(2 ** 20));
      await Promise.all(labels.map((label) => outcome(() => Work.mark(label))));
    });
    return { afterNotice, codes: [...new Set(refusals)] };
  }, workBehind('Own'));
  expect(result).toEqual({ afterNotice: ['cut off'], codes: ['RATE_LIMITED'] });
});

test('a sync message for a process is answered, however deep it is', async ({ inMain }) => {
  const answers = await inMain(async ({ register, open, run }, { schema, entry }) => {
    const { methods } = register(schema).Work.runIn(entry);
    await methods.who();
    const win = await open('app://main/', { preload: 'hostile' });
    const answers = [];
    for (const depth of [900, 1500, 2200, 2600, 3000]) {
      await win.loadURL('app://main/');
      const send = ({ packetOf, call, outcome }, depth) => {
        const deep = Array.from({ length: depth }).reduce((inner) => [inner], []);
        const packet = new Set([packetOf(call(1, 1, deep))]);
        return outcome(() =>
          window.raw.sendSync('eipc:sync', [window.raw.welcome().token, 1, 1, 1], packet),
        );
      };
      answers.push(await run(win, send, depth));
    }
    return [answers[0], answers[1], answers.length, await methods.marks()];
  }, workBehind('Own'));
  expect(answers).toEqual([
    expect.stringContaining('INVALID_ARGUMENT'),
    expect.stringContaining('DENIED'),
    5,
    [],
  ]);
});
