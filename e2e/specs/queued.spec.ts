import { expect, test as base } from '../stage/fixture.js';

/** Adds `links(rule)` to the stage: a dispatcher of queued events, and what pages do with them. */
const test = base.extend({
  inMain: async ({ inMain }, use) => {
    await inMain((stage) => {
      const { register, run } = stage;
      stage.links = (rule = 'is_main_frame is true') => ({
        dispatcher: register(`validator Also = ${rule}
          [RendererAPI] [Validator=Own] [Validator=Also] [ContextBridge] interface Links { [Event] [Queued] opened(n: number) }
          [RendererAPI] [Validator=Own] [ContextBridge] interface Clock { tick() }`).Links.setImplementation(
          {},
        ),
        listen: (win) =>
          run(win, ({ connect }) => {
            window.heard = [];
            connect('Test').Links.onOpened((n) => window.heard.push(n));
          }),
        // Any reply, a refusal too, comes after the events that main sent before it.
        heard: (win) =>
          run(win, async ({ connect, outcome }) => {
            await outcome(() => connect('Test').Clock.tick());
            return window.heard;
          }),
      });
    });
    await use(inMain);
  },
});

test('events from before any window survive a reload and StrictMode, and come once', async ({
  inMain,
}) => {
  const result = await inMain(async ({ links, open, run }) => {
    const { dispatcher, listen, heard } = links();
    dispatcher.dispatchOpened(1);
    const win = await open();
    dispatcher.dispatchOpened(2);
    await run(win, ({ connect }) => void connect('Test'));
    await win.loadURL('app://main/');
    const subscriptions = await run(win, async ({ connect, React, createRoot, until }) => {
      let count = 0;
      window.heard = [];
      function Inbox() {
        React.useEffect(() => {
          count++;
          return connect('Test').Links.onOpened((n) => window.heard.push(n));
        }, []);
        return 'mounted';
      }
      createRoot(document.body).render(
        React.createElement(React.StrictMode, null, React.createElement(Inbox)),
      );
      await until(() => count > 0);
      return count;
    });
    dispatcher.dispatchOpened(3);
    const first = await heard(win);
    await win.loadURL('app://main/');
    await listen(win);
    return { subscriptions, first, afterReload: await heard(win) };
  });
  expect(result).toEqual({ subscriptions: 2, first: [1, 2, 3], afterReload: [] });
});

test('an event on its way outlives a reload and a crash, and one that was heard does not', async ({
  inMain,
}) => {
  const result = await inMain(async ({ links, open, run, once, until, leaveCrashEvent }) => {
    const { dispatcher, listen, heard } = links();
    const win = await open();
    const { webContents } = win;
    const heardAnew = () => listen(win).then(() => heard(win));
    const result = {};

    // Dispatched when the page has been replaced, just before eipc hears of that.
    await listen(win);
    await heard(win);
    webContents.prependOnceListener('did-frame-navigate', () => dispatcher.dispatchOpened(1));
    await win.loadURL('app://main/');
    result.reload = await heardAnew();

    await win.loadURL('app://main/');
    const reloaded = once(webContents, 'did-finish-load');
    await run(win, ({ connect }) => void connect('Test').Links.onOpened(() => location.reload()));
    dispatcher.dispatchOpened(2);
    await reloaded;
    await until(() => !webContents.isLoading());
    result.reloadFromListener = await heardAnew();

    const stuck = once(webContents, 'console-message');
    void run(win, () => {
      console.log('stuck');
      for (;;);
    });
    await stuck;
    dispatcher.dispatchOpened(3);
    const crashed = once(webContents, 'render-process-gone');
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await crashed;
    dispatcher.to(webContents).dispatchOpened(4);
    await leaveCrashEvent();
    await win.loadURL('app://main/');
    result.crash = await heardAnew();
    return result;
  });
  expect(result).toEqual({ reload: [1], reloadFromListener: [], crash: [3, 4] });
});

test('with several windows, the first listener takes what waits, unless it is meant for another', async ({
  inMain,
}) => {
  const result = await inMain(async ({ links, create, open }) => {
    const { dispatcher, listen, heard } = links();
    const [first, second] = [await open(), create()];
    dispatcher.dispatchOpened(1);
    dispatcher.to(second.webContents).dispatchOpened(2);
    await listen(first);
    await heard(first);
    await second.loadURL('app://main/');
    await listen(second);
    await heard(second);
    dispatcher.dispatchOpened(3);
    return [await heard(first), await heard(second)];
  });
  expect(result).toEqual([
    [1, 3],
    [2, 3],
  ]);
});

test('a page that fails the validator can neither hear an event nor use it up', async ({
  inMain,
}) => {
  const { forged, whileOff, afterwards } = await inMain(
    async ({ links, open, run, web, until }) => {
      const { dispatcher, listen, heard } = links('dynamic_global(isOn)');
      dispatcher.dispatchOpened(424242);
      const forge = async (url) =>
        run(
          await open(url, { preload: 'hostile' }),
          ({ packetOf, message, probe, LISTEN, HEARD }) => {
            const { raw } = window;
            for (const side of [0, 1]) {
              const identity = [raw.welcome().token, side];
              raw.post(identity, packetOf());
              raw.send(
                'eipc:notice',
                identity,
                packetOf(message(LISTEN, 1, 0, true), message(HEARD, 1, 0, 99)),
              );
            }
            return probe().finally(() => {
              for (const side of [0, 1])
                raw.send(
                  'eipc:notice',
                  [raw.welcome().token, side],
                  packetOf(message(LISTEN, 2, 0, false)),
                );
              raw.sendSync('eipc:sync');
            });
          },
        );
      globalThis.isOn = true;
      const forged = [await forge(web())];
      globalThis.isOn = false;
      forged.push(await forge('app://main/'));
      const win = await open();
      await listen(win);
      const whileOff = await heard(win);
      globalThis.isOn = true;
      await until(async () => (await heard(win)).length > 0);
      return { forged, whileOff, afterwards: await heard(win) };
    },
  );
  for (const each of forged) expect(each).toContain('DENIED');
  expect(forged.join()).not.toContain('424242');
  expect([whileOff, afterwards]).toEqual([[], [424242]]);
});
