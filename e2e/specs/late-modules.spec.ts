// Main registers a module after the page has loaded.
import { expect, test } from '../stage/fixture.js';
import { workBehind } from '../stage/utility/work.js';

const first = (origin) => `module First validator V = origin is "${origin}"
  [RendererAPI] [Validator=V] [ContextBridge] interface Door { knock() }`;

for (const [when, source] of [
  ['no module was registered', ''],
  ['it had another module', first('app://main')],
  ['it was denied the only module', first('app://other')],
]) {
  test(`connect, stand-ins, hooks, a preload and window find it, if at the page's load ${when}`, async ({
    inMain,
  }) => {
    const seen = await inMain(async ({ registerSchema, guardVault, open, run }, source) => {
      if (source) registerSchema({ source });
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
      const { dispatcher } = guardVault();
      const after = await run(win, async ({ connect, until }) => {
        const onWindow = window.Test.Vault.peek();
        window.alarm = new Promise((resolve) => window.early.onAlarm(resolve));
        window.show();
        await until(() => document.body.textContent === 'treasure');
        return [
          onWindow,
          await window.early.unlock(),
          (await connect('Test').Vault.coins().next()).value,
          await window.viaPreload('Test', 'Vault', 'unlock'),
        ];
      });
      dispatcher.dispatchAlarm('ring');
      return [before, ...after, await run(win, () => window.alarm)];
    }, source);
    expect(seen).toEqual(['NOT_EXPOSED', ...Array(4).fill('treasure'), 'ring']);
  });
}

test("a page that had nothing finds it before it can have heard main's news", async ({
  inMain,
}) => {
  const seen = await inMain(async ({ electron, guardVault, open, run }) => {
    electron.ipcMain.on('app:ask', (event) => (event.returnValue = !!guardVault()));
    return run(await open('app://main/', { preload: 'own' }), ({ connect }) => {
      window.askApp();
      return connect('Test').Vault.peek();
    });
  });
  expect(seen).toBe('treasure');
});

test('connect finds a successor in the page and in its preload, and window keeps the first', async ({
  inMain,
}) => {
  const seen = await inMain(async ({ register, unregisterSchema, open, run }) => {
    const start = (n) => {
      const api = register(`[RendererAPI] [Validator=Own] [ContextBridge]
        interface Shop { get() -> number [Sync] renew() }`);
      const renew = () => (unregisterSchema(api), start(n + 1));
      api.Shop.setImplementation({ get: () => n, renew: () => void renew() });
      return renew;
    };
    const renew = start(1);
    const win = await open('app://main/', { preload: 'own' });
    await run(win, ({ connect }) => connect('Test').Shop.get());
    renew();
    return run(win, async ({ connect, outcome }) => {
      const { Shop } = connect('Test');
      const second = [await Shop.get(), await window.viaPreload('Test', 'Shop', 'get')];
      await outcome(Shop.renew);
      const third = await connect('Test').Shop.get();
      return [...second, third, (await outcome(window.Test.Shop.get)).message];
    });
  });
  expect(seen).toEqual([2, 2, 3, expect.stringContaining('access denied')]);
});

for (const validator of ['Own', 'Flag']) {
  test(`a utility process serves it (${validator})`, async ({ inMain }) => {
    const seen = await inMain(async ({ register, open, run }, { schema, entry }) => {
      globalThis.isOn = true;
      const win = await open();
      register(schema).Work.runIn(entry);
      return run(win, async ({ connect }) => {
        const { Work } = connect('Test');
        const told = [];
        Work.onTold((n) => told.push(n));
        await Work.tell(1);
        await Work.raise();
        return [told, await Work.count.getState(), await window.Test.Work.mark('')];
      });
    }, workBehind(validator));
    expect(seen).toEqual([[1], 1, 'treasure']);
  });
}

test('a page that passes no validator hears nothing of it, and gets no link', async ({
  inMain,
}) => {
  const seen = await inMain(async ({ guardVault, open, run, web }) => {
    const win = await open(web(), { preload: 'hostile' });
    const before = await run(win, () => window.raw.heard());
    guardVault();
    return run(
      win,
      ({ connect, isExposed }, before) => ({
        hasHeard: window.raw.heard() !== before,
        isExposed: isExposed(connect('Test').Vault),
        answers: [0, 1].map((side) =>
          window.raw.sendSync('eipc:grants', [window.raw.welcome().token, side]),
        ),
        globals: Object.keys(window).filter((key) => /eipc|Test/.test(key)),
      }),
      before,
    );
  });
  expect(seen).toEqual({ hasHeard: false, isExposed: false, answers: ['[]', '[]'], globals: [] });
});

test('connect blocks on main only for a module that the page lacks, once a turn', async ({
  inMain,
}) => {
  const asks = await inMain(async ({ electron, guardVault, open, run }) => {
    guardVault();
    let count = 0;
    electron.ipcMain.prependListener('eipc:grants', () => count++);
    const win = await open();
    const use = ({ connect, isExposed }, module) =>
      ['Vault', 'Typo', 'Vault'].map((name) => isExposed(connect(module)[name]));
    await run(win, use, 'Test');
    const forItsOwn = count;
    await run(win, use, 'Other');
    return [forItsOwn, count];
  });
  expect(asks).toEqual([0, 1]);
});
