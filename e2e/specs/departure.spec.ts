// What a page sends as it goes still runs, as that page, and for a short time only.
import { expect, test } from '../stage/fixture.js';

const SCHEMA = `validator Home = AND(origin is "app://main")
  [RendererAPI] [Validator=Home] [ContextBridge] interface Draft {
    save(text: string) [Sync] saveNow(text: string) [Sync] secret() -> string watch()
    [Event] told(text: string) [Store] latest() -> string }`;

const EVENTS = ['beforeunload', 'pagehide', 'visibilitychange', 'unload'];

for (const departure of ['to another origin', 'on reload', 'on close', 'in a removed iframe']) {
  test(`a page's last saves run as that page, ${departure}`, async ({ inMain }) => {
    // Chromium does not ask an iframe before it is removed.
    const events = EVENTS.slice(departure.includes('iframe') ? 1 : 0);
    const saves = events.flatMap((event) =>
      ['connect', 'window'].flatMap((via) => ['save', 'saveNow'].map((how) => [event, via, how])),
    );
    // Each save alone, as its page's very first use; then all of them in a page that has called.
    const pages = [...saves.map((save) => [save]), saves];
    const saved = await inMain(
      async ({ register, open, run, once, until, pause }, schema, departure, pages) => {
        const saved = pages.map(() => []);
        const save = (text, { origin, url }) =>
          void saved[parseInt(text)].push(`${text} as ${origin} at ${url}`);
        const [saveNow, secret, watch, getInitialLatestState] = [save, ...Array(3).fill(() => '')];
        register(schema).Draft.setImplementation({
          save,
          saveNow,
          secret,
          watch,
          getInitialLatestState,
        });
        const arm = async ({ connect }, at, saves) => {
          const draft = (via) => (via === 'window' ? window.Test : connect('Test')).Draft;
          history.replaceState(null, '', `/${at}`);
          if (saves.length > 1)
            await Promise.all([draft('connect').watch(), draft('window').watch()]);
          for (const [event, via, how] of saves)
            addEventListener(event, () => void draft(via)[how](`${at} ${event} ${via} ${how}`));
        };
        let win;
        for (const [at, saves] of pages.entries()) {
          if (!win || win.isDestroyed())
            win = await open('app://main/', { nodeIntegrationInSubFrames: true });
          if (departure === 'in a removed iframe') {
            await run(win, () =>
              new Promise((onload) =>
                document.body.append(
                  Object.assign(document.createElement('iframe'), { src: '/inner', onload }),
                ),
              ).then(() => {}),
            );
            await run(win.webContents.mainFrame.frames.at(-1), arm, at, saves);
            await run(win, () => document.querySelector('iframe').remove());
          } else {
            if (!win.webContents.getURL().startsWith('app://main'))
              await win.loadURL('app://main/');
            await run(win, arm, at, saves);
            if (departure === 'to another origin') await win.loadURL('app://other/');
            else if (departure === 'on close')
              await Promise.all([once(win, 'closed'), win.close()]);
            else await Promise.all([once(win.webContents, 'did-stop-loading'), win.reload()]);
          }
        }
        // After this pause, main takes nothing more from any of them.
        let isOver = false;
        void pause(3000).then(() => (isOver = true));
        await until(() => isOver || saved.flat().length === pages.flat().length);
        return saved;
      },
      SCHEMA,
      departure,
      pages,
    );
    const expected = pages.map((saves, at) =>
      saves.map((save) => `${at} ${save.join(' ')} as app://main at app://main/${at}`),
    );
    expect(saved.flat().sort()).toEqual(expected.flat().sort());
    // Events come in Chromium's order, and the saves of each in the order made.
    for (const event of events) {
      const ofEvent = (lines) => lines.at(-1).filter((line) => line.includes(` ${event} `));
      expect(ofEvent(saved)).toEqual(ofEvent(expected));
    }
  });
}

test('a departing page is told nothing, and gains nothing from the next page', async ({
  inMain,
}) => {
  const { saved, refused } = await inMain(async ({ register, open, run, until }, schema) => {
    const [saved, refused] = [[], []];
    const onRefused = ({ code, member, origin }) => refused.push(`${code} ${member} ${origin}`);
    const save = (text, { url }) => void saved.push(`${url} ${text}`);
    const dispatcher = register(
      `${schema} validator Away = AND(origin is "app://other")
      [RendererAPI] [Validator=Away] [ContextBridge] interface Admin { wipe() }`,
      { onRefused },
    ).Draft.setImplementation({
      save,
      saveNow: save,
      secret() {
        dispatcher.dispatchTold('secret');
        dispatcher.updateLatestStore('secret');
        return 'secret';
      },
      watch() {},
      getInitialLatestState: () => 'secret',
    });
    for (const via of ['connect', 'window']) {
      const win = await open(`app://main/${via}`, { preload: 'hostile' });
      await run(
        win,
        ({ connect, packetOf, call }, via) => {
          const { Draft } = via === 'window' ? window.Test : connect('Test');
          const heard = [];
          Draft.onTold((text) => heard.push(text));
          Draft.latest.onStateChange((text) => heard.push(text));
          addEventListener('pagehide', () => {
            for (const read of [Draft.secret, Draft.latest.getStateSync]) {
              try {
                heard.push(read());
              } catch ({ message }) {
                heard.push(message);
              }
            }
            const { raw } = window;
            raw.invoke('eipc:call', [raw.welcome().token, 1], packetOf(call(1001, 6)));
            Draft.save(
              `${heard.join('; ')}; leaked: ${/"secret"/.test(raw.heard().split('"token"')[1])}`,
            );
          });
        },
        via,
      );
      await win.loadURL('app://other/');
      await until(() => saved.some((line) => line.includes(via)));
    }
    return { saved, refused };
  }, SCHEMA);
  expect(saved).toEqual(
    ['connect', 'window'].map(
      (via) =>
        `app://main/${via} Draft.secret: this page has been replaced or closed; Draft.latest: access denied; leaked: false`,
    ),
  );
  const each = ['DENIED latest app://main', 'DENIED wipe app://main'];
  expect(refused).toEqual([...each, ...each]);
});

test('a port or a token that outlives its page is of no use after 2 s', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run, until, once, pause }, schema) => {
    const saved = [];
    let signal;
    const save = (text, { url }) => void saved.push(`${url} ${text}`);
    const dispatcher = register(schema).Draft.setImplementation({
      save,
      saveNow: save,
      secret: () => '',
      watch: (call) => void (signal = call.signal),
      getInitialLatestState: () => '',
    });
    const win = await open('app://main/?body=<iframe src="/old"></iframe>', {
      preload: 'hostile',
      nodeIntegrationInSubFrames: true,
    });
    const inner = () => win.webContents.mainFrame.frames[0];
    await run(win, () => {
      window.heard = [];
      addEventListener('message', ({ ports: [port] }) => {
        window.kept = port;
        port.onmessage = ({ data }) => window.heard.push(data);
      });
    });
    const token = await run(inner(), async ({ connect }) => {
      await connect('Test').Draft.watch();
      parent.postMessage('', '*', [window.ownPort]);
      return window.raw.welcome().token;
    });
    await run(win, ({ until }) => until(() => window.kept));
    const post = (id, text) =>
      run(
        win,
        ({ packetOf, call }, id, text) => window.kept.postMessage(packetOf(call(id, 0, text))),
        id,
        text,
      );
    await Promise.all([
      once(win.webContents, 'did-frame-navigate'),
      run(win, () => void (document.querySelector('iframe').src = '/new')),
    ]);
    const isTooLate = pause(2000);
    await post(101, 'in time');
    await until(() => saved.length > 0);
    dispatcher.dispatchTold('news');
    dispatcher.updateLatestStore('news');
    await isTooLate;
    await post(103, 'too late');
    const byToken = await run(
      inner(),
      ({ packetOf, call }, token) =>
        window.raw.invoke('eipc:call', [token, 1], packetOf(call(105, 0, 'too late'))),
      token,
    );
    await run(inner(), ({ connect }) => connect('Test').Draft.save('next'));
    return {
      saved,
      byToken,
      heard: await run(win, () => window.heard),
      reason: signal.reason.code,
    };
  }, SCHEMA);
  expect(result).toEqual({
    saved: ['app://main/old in time', 'app://main/new next'],
    byToken: expect.stringContaining('DENIED'),
    heard: [],
    reason: 'GONE',
  });
});
