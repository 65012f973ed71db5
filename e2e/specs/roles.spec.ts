import { expect, test } from '../stage/fixture.js';

const SETTINGS = 'validator Settings = AND(origin is "app://main" role is "settings")';
const SECRETS = /treasure|Vault|unlock|peek|ledger|coins|alarm|settings/i;

test('a role follows its window and its iframes, but not its popups or other origins', async ({
  inMain,
}) => {
  const { found, logs } = await inMain(
    async (
      { guardVault, setRoles, create, open, run, web, once, until, preferences, logs },
      rules,
    ) => {
      guardVault('Settings', rules);
      const unlock = (page) =>
        run(page, ({ connect, isExposed }) => {
          const { Vault } = connect('Test');
          return isExposed(Vault) ? Vault.unlock() : 'Test' in window;
        });
      const win = create({ nodeIntegrationInSubFrames: true });
      setRoles(win.webContents, ['settings']);
      const found = {};
      await win.loadURL(web());
      found.elsewhere = await unlock(win);
      await win.loadURL(
        `app://main/?body=<iframe src="/a"></iframe><iframe src="${web()}"></iframe>`,
      );
      await run(win, () => history.pushState(null, '', '/other'));
      found.back = await unlock(win);
      const frames = win.webContents.mainFrame.frames;
      found.ownIframe = await unlock(frames.find(({ origin }) => origin === 'app://main'));
      found.foreignIframe = await unlock(frames.find(({ origin }) => origin !== 'app://main'));

      win.webContents.setWindowOpenHandler(() => ({
        action: 'allow',
        overrideBrowserWindowOptions: { show: false, webPreferences: preferences() },
      }));
      const created = once(win.webContents, 'did-create-window');
      await run(win, () => void window.open('app://main/popup'));
      const [popup] = await created;
      await until(() => popup.webContents.getURL() && !popup.webContents.isLoading());
      found.popup = await unlock(popup);

      const other = await open();
      found.other = await unlock(other);
      setRoles(other.webContents, ['settings']);
      found.onWindowBeforeReload = await run(other, () => 'Test' in window);
      await other.loadURL('app://main/');
      found.onWindowAfterReload = await run(other, () => window.Test.Vault.unlock());
      return { found, logs };
    },
    SETTINGS,
  );
  expect(found).toEqual({
    elsewhere: false,
    back: 'treasure',
    ownIframe: 'treasure',
    foreignIframe: false,
    popup: false,
    other: false,
    onWindowBeforeReload: false,
    onWindowAfterReload: 'treasure',
  });
  expect(logs.join('\n')).toContain(
    'Withheld Vault from "app://main/popup": the window lacks the role "settings" (setRoles gave it none)',
  );
});

test('taking a role away ends a stream, and keeps back replies and events', async ({ inMain }) => {
  const { seen, logs, isClosed } = await inMain(
    async ({ register, setRoles, create, run, logs, until }, rules) => {
      const { Admin } = register(`${rules} [RendererAPI] [Validator=Settings] [ContextBridge]
      interface Admin { [Stream] lines() -> number slow() -> string [Sync] now() [Event] told() }`);
      const win = create();
      const [asked, revoked] = [Promise.withResolvers(), Promise.withResolvers()];
      let isClosed = false;
      const dispatcher = Admin.setImplementation({
        async *lines() {
          try {
            yield 1;
            await revoked.promise;
            yield 2;
          } finally {
            isClosed = true;
          }
        },
        slow: () => (asked.resolve(), revoked.promise),
        now() {},
      });
      setRoles(win.webContents, ['settings']);
      await win.loadURL('app://main/');
      const running = run(win, async ({ connect, outcome }) => {
        const { Admin } = connect('Test');
        const seen = [];
        Admin.onTold(() => seen.push('event'));
        const lines = Admin.lines();
        seen.push((await lines.next()).value);
        for (const act of [() => Admin.slow(), () => lines.next(), () => Admin.now()])
          seen.push((await outcome(act)).code);
        return seen;
      });
      await asked.promise;
      setRoles(win.webContents, ['preview']);
      dispatcher.dispatchTold();
      revoked.resolve('secret');
      const seen = await running;
      await until(() => isClosed);
      return { seen, logs, isClosed };
    },
    SETTINGS,
  );
  expect([seen, isClosed]).toEqual([[1, 'DENIED', 'DENIED', 'DENIED'], true]);
  expect(logs.join('\n')).toMatch(
    /Denied Admin\.\w+: the window lacks the role "settings" \(setRoles gave it "preview"\)/,
  );
});

test('a role given later reaches connect, hooks and a preload with no reload @connect', async ({
  inMain,
}) => {
  const result = await inMain(async ({ guardVault, setRoles, open, run }, rules) => {
    const { ran } = guardVault('Settings', rules);
    const win = await open('app://main/', { preload: 'own' });
    const before = await run(win, async ({ connect, createHooks, React, createRoot, until }) => {
      window.early = connect('Test').Vault;
      const { useLedgerStore } = createHooks('Test');
      const Ledger = () => {
        const { result, error } = useLedgerStore();
        return result ?? error?.code ?? '';
      };
      const root = createRoot(document.body);
      window.show = () => root.render(React.createElement(Ledger));
      window.show();
      await until(() => document.body.textContent);
      return document.body.textContent;
    });
    setRoles(win.webContents, ['settings']);
    const after = await run(win, async ({ until }) => {
      window.show();
      await until(() => document.body.textContent === 'treasure');
      return [await window.early.unlock(), await window.viaPreload('Test', 'Vault', 'peek')];
    });
    return { before, after, calls: ran.length };
  }, SETTINGS);
  expect(result).toEqual({ before: 'NOT_EXPOSED', after: ['treasure', 'treasure'], calls: 3 });
});

test('a role that a sync call gives is there when the call returns @connect', async ({
  inMain,
}) => {
  const exposed = await inMain(async ({ register, setRoles, open, run }, rules) => {
    register(`${rules} [RendererAPI] [Validator=Settings] [ContextBridge] interface Admin { get() }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Door { [Sync] enter() }`).Door.setImplementation(
      {
        enter: ({ sender }) => setRoles(sender, ['settings']),
      },
    );
    return run(await open(), ({ connect, isExposed }) => {
      const { Admin, Door } = connect('Test');
      const before = isExposed(Admin);
      Door.enter();
      return [before, isExposed(Admin)];
    });
  }, SETTINGS);
  expect(exposed).toEqual([false, true]);
});

test('a forging page without the role learns no names and gets nothing @connect', async ({
  inMain,
}) => {
  const { heard, ran, granted } = await inMain(
    async ({ guardVault, setRoles, open, run, web }, rules) => {
      const { ran, dispatcher } = guardVault('Settings', rules);
      const hostile = (url) => open(url, { preload: 'hostile' });
      const attack = (win, token) =>
        run(
          win,
          ({ probe }, stolen) => {
            const token = stolen ?? window.raw.welcome().token;
            for (const identity of [[token, 0], [token, 1], null])
              window.raw.sendSync('eipc:grants', identity);
            return probe(token);
          },
          token,
        );
      const [entitled, preview, foreign] = [
        await hostile('app://main/'),
        await hostile('app://main/'),
        await hostile(web()),
      ];
      setRoles(entitled.webContents, ['settings']);
      setRoles(preview.webContents, ['preview']);
      setRoles(foreign.webContents, ['settings']);
      const token = await run(entitled, () => window.raw.welcome().token);
      const heard = [];
      for (const win of [preview, foreign]) {
        await attack(win);
        dispatcher.to(win.webContents).dispatchAlarm('treasure');
        dispatcher.updateLedgerStore('treasure');
        await attack(win, token);
        heard.push(
          await run(win, ({ probe }) => {
            window.raw.sendSync('eipc:hello', 3, ['settings']);
            const heard = probe();
            window.raw.sendSync('eipc:grants', [window.raw.welcome().token, 1, ['settings']]);
            return heard;
          }),
        );
      }
      return { heard, ran: [...ran], granted: await attack(entitled) };
    },
    SETTINGS,
  );
  expect(ran).toEqual([]);
  for (const each of heard) expect(each).toContain('DENIED');
  expect(heard.join()).not.toMatch(SECRETS);
  // The same messages do work for a window that has the role.
  expect(granted).toMatch(/Vault.*treasure/);
});
