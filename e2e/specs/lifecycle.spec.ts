import { expect, test } from '../stage/fixture.js';

const SCHEMA = `[RendererAPI] [Validator=Own] [ContextBridge] interface Room {
  name() -> string wait() [Event] ping(n: number) [Store] count() -> number }`;

test('the most specific implementation wins, and windows can come and go', async ({ inMain }) => {
  const names = await inMain(async ({ register, open, run }, schema) => {
    const { Room } = register(schema);
    const named = (name) => ({ name: () => name, wait() {}, getInitialCountState: () => 0 });
    const ask = (win) =>
      run(win, ({ connect, codeOf }) => connect('Test').Room.name().catch(codeOf));
    const names = [await ask(await open())];
    Room.setImplementation(named('app'));
    for (const round of [1, 2]) {
      const win = await open();
      const replaced = Room.for(win.webContents).setImplementation(named('replaced'));
      const own = Room.for(win.webContents).setImplementation(named(`window ${round}`));
      replaced.dispose();
      names.push(await ask(win));
      const frame = Room.for(win.webContents.mainFrame).setImplementation(named('frame'));
      await run(win, () => addEventListener('unload', () => window.Test.Room.name()));
      for (const url of ['app://other/', 'app://main/', 'app://other/', 'app://main/']) {
        await win.loadURL(url);
        globalThis.gc();
      }
      names.push(await ask(win));
      frame.dispose();
      if (round === 2) own.dispose();
      names.push(await ask(win));
      win.destroy();
      own.dispatchPing(1);
      own.updateCountStore(1);
    }
    return names;
  }, SCHEMA);
  expect(names).toEqual([
    'NO_IMPLEMENTATION',
    'window 1',
    'frame',
    'window 1',
    'window 2',
    'frame',
    'app',
  ]);
});

test('dispatching to a crashed window is quiet, and all works after a reload', async ({
  inMain,
}) => {
  const result = await inMain(
    async ({ register, open, run, once, logs, until, leaveCrashEvent }, schema) => {
      const { Room } = register(schema);
      const win = await open();
      let signal;
      const dispatcher = Room.for(win.webContents).setImplementation({
        name() {
          dispatcher.dispatchPing(2);
          return 'back';
        },
        wait: (call) => new Promise(() => (signal = call.signal)),
        getInitialCountState: () => 0,
      });
      await run(win, ({ connect }) => void connect('Test').Room.wait());
      await until(() => signal);
      process.kill(win.webContents.getOSProcessId(), 'SIGKILL');
      await once(win.webContents, 'render-process-gone');
      dispatcher.dispatchPing(1);
      dispatcher.updateCountStore(5);
      await leaveCrashEvent();
      win.webContents.reload();
      await once(win.webContents, 'did-finish-load');
      const after = await run(win, async ({ connect }) => {
        const { Room } = connect('Test');
        const pings = [];
        Room.onPing((n) => pings.push(n));
        return [await Room.name(), pings, await Room.count.getState()];
      });
      return { reason: signal.reason?.code, after, logs };
    },
    SCHEMA,
  );
  expect(result).toEqual({ reason: 'GONE', after: ['back', [2], 5], logs: [] });
});

test(
  '200 reloads and 50 windows leave nothing behind in main',
  { tag: '@connect' },
  async ({ inMain }) => {
    test.slow();
    const result = await inMain(async ({ register, open, run, once, pause, electron }, schema) => {
      const { Room } = register(schema);
      const [signals, held] = [[], []];
      const implementation = () => ({
        name: ({ signal }) => signals.push(signal) && 'room',
        wait: ({ signal }) => new Promise(() => signals.push(signal)),
        getInitialCountState: () => 0,
      });
      Room.setImplementation(implementation());
      const { connections } = globalThis[Symbol.for('eipc.hub.3')].server;
      const use = async (win) => {
        await run(win, async ({ connect }) => {
          const { Room } = connect('Test');
          Room.onPing(() => {});
          Room.count.onStateChange(() => {});
          void Room.wait();
          await Promise.all([Room.name(), Room.count.getState()]);
        });
        held.push(new WeakRef([...connections].at(-1)));
      };
      const win = await open();
      const listeners = (emitter) =>
        emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0);
      const census = () => [
        connections.size,
        ...[win.webContents, electron.ipcMain, electron.app].map(listeners),
      ];
      const reload = async () => {
        win.webContents.reload();
        await once(win.webContents, 'did-finish-load');
      };
      await reload();
      const before = census();
      for (let round = 0; round < 200; round++) {
        await use(win);
        await reload();
      }
      const visit = async () => {
        const other = await open();
        const own = implementation();
        held.push(new WeakRef(own));
        Room.for(other.webContents).setImplementation(own).updateCountStore(1);
        await use(other);
        const closed = once(other.webContents, 'destroyed');
        other.close();
        await closed;
      };
      for (let round = 0; round < 50; round++) await visit();
      const aborted = signals.splice(0).filter((signal) => signal.aborted).length;
      // The time for a departed page's last calls.
      await pause(2100);
      for (let round = 0; round < 4; round++) await pause(50).then(() => globalThis.gc());
      return { before, after: census(), aborted, alive: held.filter((ref) => ref.deref()).length };
    }, SCHEMA);
    expect(result.after).toEqual(result.before);
    expect(result.aborted).toBe(500);
    expect(result.alive).toBe(0);
  },
);

test('a signal aborts when its iframe is removed or its page is replaced by an error page', async ({
  inMain,
}) => {
  const reasons = await inMain(async ({ register, open, run, until, electron }) => {
    const { Room } = register(
      'validator V = AND(origin is "app://main") [RendererAPI] [Validator=V] [ContextBridge] interface Room { watch() }',
    );
    const reasons = [];
    Room.setImplementation({
      watch: ({ signal, url }) =>
        signal.addEventListener('abort', () => reasons.push(new URL(url).pathname)),
    });
    const win = await open('app://main/?body=<iframe src="/inner"></iframe>', {
      nodeIntegrationInSubFrames: true,
    });
    for (const frame of win.webContents.mainFrame.framesInSubtree)
      await run(frame, ({ connect }) => connect('Test').Room.watch());
    globalThis.gc();
    await run(win, () => document.querySelector('iframe').remove());
    await until(() => reasons.length === 1);
    await win.loadFile(`${electron.app.getAppPath()}/missing.html`).catch(() => {});
    await until(() => reasons.length === 2);
    return reasons;
  });
  expect(reasons).toEqual(['/inner', '/']);
});

test('in-page and cancelled navigations keep subscriptions', async ({ inMain }) => {
  const heard = await inMain(async ({ register, open, run, web, once }) => {
    const { Room } = register(`validator V = AND(is_main_frame is true)
      [RendererAPI] [Validator=V] [ContextBridge] interface Room { [Event] ping(n: number) [Store] count() -> number }`);
    const dispatcher = Room.setImplementation({ getInitialCountState: () => 0 });
    const win = await open(web());
    await run(win, ({ connect }) => {
      window.heard = [];
      connect('Test').Room.onPing((n) => window.heard.push(n));
      connect('Test').Room.count.onStateChange((n) => window.heard.push(-n));
    });
    win.webContents.on(
      'will-navigate',
      (event) => event.url.endsWith('/blocked') && event.preventDefault(),
    );
    const moves = [
      [() => void (location.hash = 'a'), 'did-navigate-in-page'],
      [() => history.pushState(null, '', '/b'), 'did-navigate-in-page'],
      [() => void (location.href = '/blocked'), 'did-stop-loading'],
      [() => void (location.href = '/no-content'), 'did-stop-loading'],
      [
        () => document.body.insertAdjacentHTML('beforeend', '<iframe src="/inner"></iframe>'),
        'did-frame-navigate',
      ],
    ];
    for (const [index, [move, event]] of moves.entries()) {
      await Promise.all([once(win.webContents, event), run(win, move)]);
      dispatcher.dispatchPing(index + 1);
      dispatcher.updateCountStore(index + 1);
    }
    return run(win, ({ connect }) =>
      connect('Test')
        .Room.count.getState()
        .then(() => window.heard),
    );
  });
  expect(heard).toEqual([1, -1, 2, -2, 3, -3, 4, -4, 5, -5]);
});

test("a listener may unsubscribe itself or another, and one's throw stops no other", async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run }, schema) => {
    const dispatcher = register(schema).Room.setImplementation({
      name: () => '',
      wait: () => [1, 2, 3].forEach((n) => dispatcher.dispatchPing(n)),
      getInitialCountState: () => 0,
    });
    return run(await open(), async ({ connect }) => {
      const { Room } = connect('Test');
      const [heard, reported] = [[], []];
      addEventListener('error', ({ message }) => reported.push(message));
      Room.onPing(() => {
        throw new Error('clumsy');
      });
      const stopSelf = Room.onPing((n) => heard.push(`self ${n}`) && stopSelf());
      Room.onPing((n) => n === 2 && stopOther());
      const stopOther = Room.onPing((n) => heard.push(`other ${n}`));
      Room.onPing((n) => heard.push(`last ${n}`));
      await Room.wait();
      return { heard, reported: reported.length };
    });
  }, SCHEMA);
  expect(result).toEqual({
    heard: ['self 1', 'other 1', 'last 1', 'last 2', 'last 3'],
    reported: 3,
  });
});
