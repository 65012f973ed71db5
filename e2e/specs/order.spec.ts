import { expect, test } from '../stage/fixture.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

test('calls start in the order made, by whichever way they travel', async ({ inMain }) => {
  const started = await inMain(async ({ register, open, run }) => {
    const { Line } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Line {
      add(n: number, extra?: unknown) [Sync] now(n: number) [Stream] flow(n: number) -> number }`);
    const started = [];
    const add = (n) => void started.push(n);
    Line.setImplementation({ add, now: add, flow: (n) => add(n) ?? [] });
    await run(await open(), async ({ connect }) => {
      const [{ Line }, plain] = [connect('Test'), window.Test.Line];
      const ways = [
        Line.add,
        Line.add,
        Line.add,
        plain.add,
        Line.now,
        plain.now,
        (n) => Line.add(n, new Map()),
        (n) => Line.flow(n).next(),
      ];
      const calls = [];
      for (let n = 0, seed = 1; n < 3000; n++) {
        seed = (seed * 48271) % 2147483647;
        calls.push(ways[seed % ways.length](n));
        if (seed % 97 === 0) await null;
      }
      await Promise.all(calls);
    });
    return started;
  });
  expect(started).toEqual(upTo(3000));
});

test(
  'connect takes the port from its first call, and window[module] goes by invoke',
  { tag: ['@connect', '@main'] },
  async ({ inMain }) => {
    const invoked = await inMain(async ({ register, open, run, electron }) => {
      register(
        '[RendererAPI] [Validator=Own] [ContextBridge] interface Line { one() two() }',
      ).Line.setImplementation({ one() {}, two() {} });
      const [handlers, invoked] = [electron.ipcMain._invokeHandlers, []];
      for (const [channel, handler] of [...handlers])
        handlers.set(channel, (...args) => invoked.push(channel) && handler(...args));
      await run(await open(), async ({ connect }) => {
        for (const { Line } of [connect('Test'), window.Test]) await Line.one().then(Line.two);
      });
      return invoked;
    });
    expect(invoked).toEqual(['eipc:call', 'eipc:call']);
  },
);

test(
  'events keep their order across the two sides of a page',
  { tag: '@connect' },
  async ({ inMain }) => {
    const { early, heard } = await inMain(async ({ register, open, run }) => {
      const { Line } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Line {
      tell(n: number) [Sync] tellNow(n: number) [Event] told(n: number) }`);
      const tell = (n) => dispatcher.dispatchTold(n);
      const dispatcher = Line.setImplementation({ tell, tellNow: tell });
      return run(await open(), async ({ connect }) => {
        const sides = [connect('Test').Line, window.Test.Line];
        const heard = [[], []];
        sides.forEach((side, at) => side.onTold((n) => heard[at].push(n)));
        let early = 0;
        for (let n = 0; n < 400; n++) {
          const side = sides[n % 2];
          if (n % 3 === 0) side.tellNow(n);
          else await side.tell(n);
          early += heard.some((each) => each.length <= n);
        }
        return { early, heard };
      });
    });
    expect(early).toBe(0);
    expect(heard).toEqual([upTo(400), upTo(400)]);
  },
);

test('events and updates arrive in order, and before the reply of their call', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Line } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Line {
      burst(count: number) -> number [Sync] burstNow(count: number) -> number
      [Event] tick(n: number, extra?: bytes) [Store] last() -> number }`);
    let next = 0;
    const burst = (count) => {
      for (let index = 0; index < count; index++) {
        if (next % 3 === 0) dispatcher.updateLastStore(next++);
        else dispatcher.dispatchTick(next++, index % 2 ? new Uint8Array(1) : undefined);
      }
      return next;
    };
    const dispatcher = Line.setImplementation({
      burst,
      burstNow: burst,
      getInitialLastState: () => -1,
    });
    return run(await open(), async ({ connect }) => {
      const { Line } = connect('Test');
      const heard = [];
      Line.onTick((n) => heard.push(n));
      Line.last.onStateChange((n) => heard.push(n));
      let early = 0;
      const check = (sent) => (early += heard.length < sent);
      for (let round = 0; round < 100; round++) {
        check(await Line.burst(round % 50));
        check(Line.burstNow(round % 50));
        // Pushes of this call are still on their way when the sync call blocks the page.
        const inFlight = Line.burst(5).then(check);
        check(Line.burstNow(2));
        await inFlight;
      }
      // A sync call from inside a listener must not let later events overtake the current batch.
      const stop = Line.onTick(() => stop() ?? Line.burstNow(3));
      await Line.burst(9);
      return { early, heard, total: await Line.burst(0) };
    });
  });
  expect(result.early).toBe(0);
  expect(result.heard).toEqual(upTo(result.total));
});

test('a value is captured when it is sent, and a slow or failing call delays no other', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Line } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Line {
      hang() fail() echo(value: unknown) -> unknown shout() [Event] told(value: unknown) }`);
    const dispatcher = Line.setImplementation({
      hang: () => new Promise(() => {}),
      fail: () => Promise.reject(new Error('no')),
      echo: (value) => value,
      shout() {
        for (const value of [[0], new Uint8Array(1)])
          for (value[0] = 1; value[0] < 4; value[0]++) dispatcher.dispatchTold(value);
      },
    });
    return run(await open(), async ({ connect }) => {
      const { Line } = connect('Test');
      const [told, calls] = [[], []];
      Line.onTold((value) => told.push(value[0]));
      void [Line.hang(), Line.hang(), Line.fail().catch(() => {})];
      for (const value of [[0], new Uint8Array(1)])
        for (value[0] = 1; value[0] < 4; value[0]++) calls.push(Line.echo(value));
      await Line.shout();
      return { echoed: (await Promise.all(calls)).map((value) => value[0]), told };
    });
  });
  expect(result).toEqual({ echoed: [1, 2, 3, 1, 2, 3], told: [1, 2, 3, 1, 2, 3] });
});

test('an event sent from a microtask never overtakes an earlier one, in any window', async ({
  inMain,
}) => {
  const heard = await inMain(async ({ register, open, run }) => {
    const { Line } = register(
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Line { ping() [Event] tick(n: number) }',
    );
    const dispatcher = Line.setImplementation({ ping() {} });
    const windows = [await open(), await open()];
    for (const win of windows)
      await run(
        win,
        ({ connect }) => void connect('Test').Line.onTick((n) => (window.heard ??= []).push(n)),
      );
    // From a timer, Electron 33 runs this microtask inside the first send.
    await new Promise((resolve) =>
      setTimeout(() => {
        queueMicrotask(() => resolve(dispatcher.dispatchTick(2)));
        dispatcher.dispatchTick(1);
      }),
    );
    return Promise.all(
      windows.map((win) =>
        run(win, ({ connect }) =>
          connect('Test')
            .Line.ping()
            .then(() => window.heard),
        ),
      ),
    );
  });
  expect(heard).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

test('the first 16 calls or events of a turn leave before their sender yields', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run, require, electron }) => {
    const fs = require('node:fs');
    const { Line } = register(
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Line { mark(n: number) [Event] tick(n: number) }',
    );
    const [called, heard] = ['called', 'heard'].map(
      (name) => `${electron.app.getPath('userData')}/${name}`,
    );
    const dispatcher = Line.setImplementation({
      mark: (n) => n === 16 && fs.writeFileSync(called, ''),
    });
    const win = await open('app://main/', {
      sandbox: false,
      nodeIntegration: true,
      contextIsolation: false,
    });
    // Each side spins, without yielding, until the other has acted on its message.
    const spin = (fs, file) => {
      for (const end = Date.now() + 20_000; Date.now() < end;) if (fs.existsSync(file)) return true;
      return false;
    };
    const call = await run(
      win,
      `({ connect }, called, heard) => {
      const { Line } = connect('Test');
      Line.onTick((n) => n === 16 && require('fs').writeFileSync(heard, ''));
      for (let n = 1; n <= 16; n++) Line.mark(n);
      return (${spin})(require('fs'), called);
    }`,
      called,
      heard,
    );
    await new Promise((resolve) => setTimeout(resolve));
    for (let n = 1; n <= 16; n++) dispatcher.dispatchTick(n);
    return [call, spin(fs, heard)];
  });
  expect(result).toEqual([true, true]);
});
