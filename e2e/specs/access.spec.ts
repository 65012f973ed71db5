// Nothing gets in: a denied page can send anything, on any channel.
import { expect, test } from '../stage/fixture.js';

const SECRETS = /treasure|Vault|unlock|peek|ledger|coins|alarm|Own/;

test('the probe reaches every member when the page is allowed', async ({ inMain }) => {
  const { heard, ran } = await inMain(async ({ guardVault, open, run }) => {
    const { ran } = guardVault();
    return {
      heard: await run(await open('app://main/', { preload: 'hostile' }), ({ probe }) => probe()),
      ran,
    };
  });
  expect(heard).toMatch(SECRETS);
  expect(heard).toMatch(/"port",\[[^\]]*"treasure"/);
  expect([...new Set(ran)].sort()).toEqual(
    ['coins', 'ledger', 'peek', 'unlock'].map((name) => `${name} app://main/`),
  );
});

test('foreign and opaque pages get nothing, even with a stolen token', async ({ inMain }) => {
  const { heard, ran, logs, refusals } = await inMain(
    async ({ guardVault, open, run, web, logs }) => {
      const refusals = new Set();
      const { ran, dispatcher } = guardVault('Own', '', {
        onRefused: ({ code }) => refusals.add(code),
      });
      const token = await run(
        await open('app://main/', { preload: 'hostile' }),
        () => window.raw.welcome().token,
      );
      const heard = [];
      for (const url of [
        web(),
        'app://main.evil/',
        'app://main/?csp=sandbox allow-scripts',
        'loose://main/',
      ]) {
        const win = await open(url, { preload: 'hostile' });
        dispatcher.dispatchAlarm('treasure');
        dispatcher.updateLedgerStore('treasure');
        await run(win, ({ probe }) => probe());
        heard.push(await run(win, ({ probe }, token) => probe(token), token));
      }
      return { heard, ran, logs, refusals: [...refusals] };
    },
  );
  expect(ran).toEqual([]);
  for (const each of heard) expect(each).toContain('DENIED');
  expect(heard.join()).not.toMatch(SECRETS);
  expect(refusals).toEqual(['DENIED']);
  // Electron itself logs each invoke of a channel with no handler.
  expect(logs.filter((line) => line.startsWith('[eipc]')).length).toBeLessThanOrEqual(5);
  expect(logs.join()).toContain('not registered as standard');
});

test('iframes of every kind are denied by a main-frame rule', async ({ inMain }) => {
  const { heard, ran } = await inMain(async ({ guardVault, open, run, web }) => {
    const { ran, dispatcher } = guardVault();
    const body = `<iframe src="/same"></iframe><iframe src="${web()}"></iframe>
      <iframe src="/boxed" sandbox="allow-scripts"></iframe><iframe srcdoc="<script src='/page.js'></script>"></iframe>`;
    const win = await open(`app://main/?body=${encodeURIComponent(body)}`, {
      preload: 'hostile',
      nodeIntegrationInSubFrames: true,
    });
    const token = await run(win, () => window.raw.welcome().token);
    dispatcher.dispatchAlarm('treasure');
    const heard = [];
    for (const frame of win.webContents.mainFrame.frames) {
      await run(frame, ({ probe }) => probe());
      heard.push(await run(frame, ({ probe }, token) => probe(token), token));
    }
    return { heard, ran };
  });
  expect(ran).toEqual([]);
  expect(heard.map((each) => each.includes('DENIED'))).toEqual([true, true, true, true]);
  expect(heard.join()).not.toMatch(SECRETS);
});

test('a sandboxed or srcdoc iframe does not pass for the origin of its URL or its parent', async ({
  inMain,
}) => {
  const exposed = await inMain(async ({ guardVault, open, run }) => {
    guardVault(
      'Any',
      'validator Any = OR(origin is "app://main" hostname is "main" href startsWith "app://main/")',
    );
    const body =
      '<iframe src="/same"></iframe><iframe src="/boxed" sandbox="allow-scripts"></iframe><iframe srcdoc="hi"></iframe>';
    const win = await open(`app://main/?body=${encodeURIComponent(body)}`, {
      nodeIntegrationInSubFrames: true,
    });
    const pairs = win.webContents.mainFrame.frames.map((frame) =>
      run(frame, () => [location.href, 'Test' in window]),
    );
    return Object.fromEntries(await Promise.all(pairs));
  });
  expect(exposed).toEqual({
    'app://main/same': true,
    'app://main/boxed': false,
    'about:srcdoc': false,
  });
});

test('window.open children, webviews and WebContentsViews are judged by their own page', async ({
  inMain,
}) => {
  const { ran, blank } = await inMain(
    async ({ guardVault, open, run, web, once, preferences, electron, until }) => {
      const { ran } = guardVault();
      const hostile = preferences({ preload: 'hostile' });
      const win = await open('app://main/', { webviewTag: true });
      win.webContents.setWindowOpenHandler(() => ({
        action: 'allow',
        overrideBrowserWindowOptions: { show: false, webPreferences: hostile },
      }));
      win.webContents.on('will-attach-webview', (_, given) => Object.assign(given, hostile));
      const attack = async (contents) => {
        await until(() => contents.getURL() && !contents.isLoading());
        await run(contents, ({ probe }) => probe());
      };
      for (const origin of [web(), 'app://main']) {
        const child = once(win.webContents, 'did-create-window');
        await run(win, (_, url) => void window.open(url), `${origin}/child`);
        await attack((await child)[0].webContents);
        const guest = once(win.webContents, 'did-attach-webview');
        await run(
          win,
          (_, url) =>
            document.body.insertAdjacentHTML('beforeend', `<webview src="${url}"></webview>`),
          `${origin}/guest`,
        );
        await attack((await guest)[1]);
        const view = new electron.WebContentsView({ webPreferences: hostile });
        await view.webContents.loadURL(`${origin}/view`);
        await attack(view.webContents);
      }
      const blank = await run(win, async ({ packetOf, call }) => {
        const { raw } = window.open('');
        return raw.invoke('eipc:call', [raw.welcome().token, 1], packetOf(call(1, 0)));
      });
      return { ran, blank };
    },
  );
  expect([...new Set(ran.map((each) => each.split(' ')[1]))]).toEqual([
    'app://main/child',
    'app://main/guest',
    'app://main/view',
  ]);
  expect(blank).toContain('DENIED');
});

test('pushState is judged at each call', async ({ inMain }) => {
  const results = await inMain(async ({ guardVault, open, run }) => {
    guardVault('Staff', 'validator Staff = AND(href startsWith "app://main/staff/")');
    return run(await open('app://main/staff/'), async ({ connect, outcome }) => {
      const results = [];
      for (const path of ['/staff/a', '/public', '/staff/b']) {
        history.pushState(null, '', path);
        const result = await outcome(() => connect('Test').Vault.unlock());
        results.push(result.code ?? result);
      }
      return results;
    });
  });
  expect(results).toEqual(['treasure', 'DENIED', 'treasure']);
});

test("a replaced page's last messages are never judged as the new page's", async ({ inMain }) => {
  const { ran, answers, late } = await inMain(
    async ({ guardVault, open, run, web, electron, pause }) => {
      const { ran } = guardVault(
        'Staff',
        'validator Staff = AND(href startsWith "app://main/staff/")',
      );
      let late = 0;
      electron.ipcMain.on('late', () => late++);
      const answers = [];
      // Another process, then the same process and frame.
      for (const start of [web(), 'app://main/public']) {
        const win = await open(start, { preload: 'hostile' });
        const token = await run(win, ({ packetOf, call }) => {
          const { raw } = window;
          let id = 1;
          const unlock = () => {
            const identity = [raw.welcome().token, 1];
            raw.post(identity, packetOf(call((id += 2), 0)));
            void raw.invoke('eipc:call', identity, packetOf(call((id += 2), 0)));
          };
          const attack = () => {
            raw.send('eipc:hello', 3);
            unlock();
            raw.sendSync('eipc:hello', 3);
            unlock();
          };
          setInterval(attack, 1);
          addEventListener('unload', () => {
            raw.send('late');
            for (let round = 0; round < 50; round++) attack();
          });
          return raw.welcome().token;
        });
        await win.loadURL('app://main/staff/');
        await pause(300);
        answers.push(
          await run(
            win,
            ({ packetOf, call }, token) =>
              window.raw.invoke('eipc:call', [token, 1], packetOf(call(1, 0))),
            token,
          ),
        );
        answers.push(await run(win, ({ connect }) => connect('Test').Vault.peek()));
      }
      return { ran, answers, late };
    },
  );
  expect(late).toBe(2);
  expect(ran).toEqual(['peek app://main/staff/', 'peek app://main/staff/']);
  const denied = expect.stringContaining('DENIED');
  expect(answers).toEqual([denied, 'treasure', denied, 'treasure']);
});

test('a sender that is detached, replaced or disposed is denied once its last calls are over', async ({
  inMain,
}) => {
  const { ran, codes } = await inMain(async ({ guardVault, open, run, electron, once, pause }) => {
    const codes = [];
    const { ran } = guardVault('Any', 'validator Any = AND(origin is "app://main")', {
      onRefused: ({ code }) => codes.push(code),
    });
    const win = await open('app://main/?body=<iframe src="/inner"></iframe>', {
      preload: 'hostile',
      nodeIntegrationInSubFrames: true,
    });
    // Real events, held back until their frames are gone.
    const held = [];
    for (const frame of win.webContents.mainFrame.framesInSubtree) {
      const arrival = once(electron.ipcMain, 'hold');
      await run(frame, ({ packetOf, call }) =>
        window.raw.send('hold', [window.raw.welcome().token, 1], packetOf(call(1, 1))),
      );
      held.push(await arrival);
    }
    const replay = (index) => {
      const [event, identity, packet] = held[index];
      electron.ipcMain.emit('eipc:sync', event, identity, [...packet]);
    };
    replay(1);
    await run(win, () => document.querySelector('iframe').remove());
    await pause(2700);
    replay(1);
    await win.loadURL('app://other/');
    await pause(2100);
    replay(0);
    win.destroy();
    await pause(50);
    replay(0);
    const tokens = held.map(([{ sender, senderFrame, processId, frameId }]) => {
      const event = { sender, senderFrame, processId, frameId };
      electron.ipcMain.emit('eipc:hello', event, 3);
      return event.returnValue.token;
    });
    return { ran, codes: [...codes, ...tokens] };
  });
  expect(ran).toEqual(['peek app://main/inner']);
  expect(codes).toEqual(['DENIED', 'DENIED', 'DENIED', undefined, undefined]);
});

test("a page's scripts cannot use or overhear what only its preload may", async ({ inMain }) => {
  const { ran, heard } = await inMain(async ({ register, open, run }) => {
    const { Hidden } =
      register(`[RendererAPI] [Validator=Own] interface Hidden { get() -> string [Event] told(text: string) }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Shown { go() }`);
    let ran = 0;
    const dispatcher = Hidden.setImplementation({
      get() {
        ran++;
        dispatcher.dispatchTold('treasure');
        return 'treasure';
      },
    });
    const win = await open('app://main/', { preload: 'own' });
    const heard = await run(win, async ({ until, packetOf, call }) => {
      const link = window.__eipc3;
      const heard = [link.modules];
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => heard.push(data);
      link.takePort(() => dispatchEvent(new MessageEvent('eipc:port', { ports: [port2] })));
      link.join({
        yieldTurn: () => 0,
        advance() {},
        leave() {},
        meet: (sibling) => heard.push(Object.keys(sibling)),
        receive: (parcel) => heard.push(...parcel),
      });
      await window.viaPreload('Test', 'Hidden', 'get');
      port1.postMessage(packetOf(call(3, 0)));
      heard.push(...link.sendSync(new Set([packetOf(call(5, 0))])));
      await until(() => heard.length >= 4);
      return JSON.stringify([heard, Object.keys(link)]);
    });
    return { ran, heard };
  });
  expect(ran).toBe(1);
  expect(heard).toContain('DENIED');
  expect(heard).not.toMatch(/treasure|Hidden|told|receive|invoke/);
});
