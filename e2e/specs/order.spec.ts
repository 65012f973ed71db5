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

test('a tight await loop takes the port, and each call still runs once and in order', async ({
  inMain,
}) => {
  const { started, invoked, repeated, denied } = await inMain(
    async ({ register, open, run, electron }) => {
      const { Line } = register(`validator Here = AND(href is "app://main/")
      [RendererAPI] [Validator=Here] [ContextBridge] interface Line { add(n: number) -> number [Sync] now(n: number) [Event] told(n: number) }`);
      const started = [];
      const add = (n) => {
        if (n % 50 === 0) dispatcher.dispatchTold(n);
        return started.push(n) && n;
      };
      const dispatcher = Line.setImplementation({ add, now: add });
      const [handlers, counts] = [electron.ipcMain._invokeHandlers, { invoked: 0, repeated: 0 }];
      const route = handlers.get('eipc:route:0');
      handlers.set('eipc:route:0', (...args) => ++counts.invoked && route(...args));
      electron.ipcMain.on(
        'eipc:lane',
        (_event, _token, call) => (counts.repeated += typeof call === 'string'),
      );
      const denied = await run(await open(), async ({ connect, outcome }) => {
        const { Line } = connect('Test');
        let [n, told] = [0, 0];
        Line.onTold((each) => (told = each));
        for (let round = 0; round < 60; round++) {
          for (let step = 0; step < 47; step++) {
            const sent = n++;
            if ((await Line.add(sent)) !== sent || (sent % 50 === 0 && told !== sent))
              throw new Error(`wrong at ${sent}`);
          }
          if (round < 59)
            await Promise.all([Line.add(n++), round % 2 ? Line.now(n++) : Line.add(n++)]);
        }
        history.pushState(null, '', '/elsewhere');
        return (await outcome(() => Line.add(-1))).code;
      });
      return { started, ...counts, denied };
    },
  );
  expect(started).toEqual(upTo(60 * 49 - 2));
  expect(invoked).toBeLessThan(60 * 47);
  expect(repeated).toBeGreaterThan(0);
  expect(denied).toBe('DENIED');
});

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

test('a lone call or event leaves before its sender yields', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run, require, electron }) => {
    const fs = require('node:fs');
    const { Line } = register(
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Line { mark() [Event] tick() }',
    );
    const [called, heard] = ['called', 'heard'].map(
      (name) => `${electron.app.getPath('userData')}/${name}`,
    );
    const dispatcher = Line.setImplementation({ mark: () => fs.writeFileSync(called, '') });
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
      Line.onTick(() => require('fs').writeFileSync(heard, ''));
      Line.mark();
      return (${spin})(require('fs'), called);
    }`,
      called,
      heard,
    );
    await new Promise((resolve) => setTimeout(resolve));
    dispatcher.dispatchTick();
    return [call, spin(fs, heard)];
  });
  expect(result).toEqual([true, true]);
});

test('windows opened during a run of updates, or on a slow initial state, end on the same state', async ({
  inMain,
}) => {
  const { states, expected } = await inMain(async ({ register, open, run, pause }) => {
    const { Table } = register(`structure Row { id: number text: string }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Table { [Store] rows() -> Row[] sync() }`);
    const initial = Promise.withResolvers();
    const dispatcher = Table.setImplementation({
      getInitialRowsState: () => initial.promise,
      sync() {},
    });
    const follow = async () => {
      const win = await open();
      await run(win, ({ createHooks, React, createRoot, until }) => {
        const { useRowsStore } = createHooks('Test');
        createRoot(document.body).render(
          React.createElement(() => JSON.stringify(useRowsStore().result ?? 'loading')),
        );
        return until(() => document.body.textContent);
      });
      return win;
    };
    const windows = [await follow()];
    const rows = [];
    let isRunning = true;
    const updates = (async () => {
      for (let id = 0; isRunning; id++) {
        rows.splice(id % 7, id % 3 === 0 ? 2 : 0, { id, text: '' });
        rows[id % rows.length].text += '+';
        dispatcher.updateRowsStore(rows);
        await pause(1);
      }
    })();
    for (let count = 0; count < 3; count++) windows.push(await follow());
    isRunning = false;
    await updates;
    initial.resolve([{ id: -1, text: 'stale' }]);
    const read = async ({ connect, pause }) => {
      await connect('Test').Table.sync();
      await pause(0);
      return document.body.textContent;
    };
    return {
      states: await Promise.all(windows.map((win) => run(win, read))),
      expected: JSON.stringify(rows),
    };
  });
  expect(states).toEqual(Array(4).fill(expected));
});

test('an update carries only what changed, and the rest keeps its identity', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Table } = register(`[RendererAPI] [Validator=Own] [ContextBridge]
      interface Table { [Store] rows() -> { id: number text: string }[] edit() }`);
    const rows = Array.from({ length: 1000 }, (_, id) => ({ id, text: 'old' }));
    const dispatcher = Table.setImplementation({
      getInitialRowsState: () => [],
      edit() {
        rows[500].text = 'new';
        rows.shift();
        dispatcher.updateRowsStore(rows);
      },
    });
    dispatcher.updateRowsStore(rows);
    return run(await open('app://main/', { preload: 'hostile' }), async ({ connect }) => {
      const { Table } = connect('Test');
      const before = await Table.rows.getState();
      const bytesBefore = window.raw.heard().length;
      const [after] = await Promise.all([
        new Promise((resolve) => Table.rows.onStateChange(resolve)),
        Table.edit(),
      ]);
      return {
        fresh: after.filter((row) => !before.includes(row)),
        length: after.length,
        bytes: window.raw.heard().length - bytesBefore,
      };
    });
  });
  expect(result).toMatchObject({ fresh: [{ id: 500, text: 'new' }], length: 999 });
  expect(result.bytes).toBeLessThan(400);
});
