// Set-ups that go wrong either work or say why. None hangs.
import { expect, test } from '../stage/fixture.js';

test('a window with no preload, and a misspelt name, say what to check', async ({ inMain }) => {
  const messages = await inMain(async ({ guardVault, open, run, logs }) => {
    guardVault();
    const use = ({ connect, outcome }, name) =>
      outcome(() => connect('Test')[name].unlock()).then(({ message }) => message);
    return [
      await run(await open('app://main/', { preload: null }), use, 'Vault'),
      await run(await open(), use, 'Valt'),
      ...logs,
    ];
  });
  expect(messages).toEqual([
    expect.stringContaining('webPreferences.preload'),
    expect.stringContaining('Exposed here: Test.Vault'),
    expect.stringContaining("may use Vault, but eipc's preload did not run"),
  ]);
});

test('contextIsolation: false works', async ({ inMain }) => {
  const results = await inMain(async ({ guardVault, open, run }) => {
    guardVault();
    const use = async ({ connect }) => [
      await connect('Test').Vault.unlock(),
      window.Test.Vault.peek(),
    ];
    return Promise.all(
      [true, false].map(async (sandbox) =>
        run(await open('app://main/', { contextIsolation: false, sandbox }), use),
      ),
    );
  });
  expect(results.flat()).toEqual(Array(4).fill('treasure'));
});

test('a module named like a window property works through connect, with a warning', async ({
  inMain,
}) => {
  const result = await inMain(async ({ registerSchema, create, run, until }) => {
    const source =
      'module location [RendererAPI] [ContextBridge] interface Gps { fix() -> number }';
    registerSchema({ source }).Gps.setImplementation({ fix: () => 51 });
    const win = create();
    const warnings = [];
    win.webContents.on(
      'console-message',
      (event, _level, message = event.message) =>
        message.includes('[eipc]') && warnings.push(message),
    );
    await win.loadURL('app://main/');
    await until(() => warnings.length > 0);
    return [
      await run(win, async ({ connect }) => [await connect('location').Gps.fix(), location.host]),
      warnings,
    ];
  });
  expect(result).toEqual([
    [51, 'main'],
    [expect.stringContaining('window.location already exists')],
  ]);
});

test('the preload may load twice', async ({ inMain }) => {
  const result = await inMain(async ({ guardVault, open, run, electron, preloadPath }) => {
    guardVault();
    const session = electron.session.defaultSession;
    if (session.registerPreloadScript)
      session.registerPreloadScript({ type: 'frame', filePath: preloadPath });
    else session.setPreloads([preloadPath]);
    return run(await open('app://main/', { preload: 'own' }), async ({ connect }) => [
      await connect('Test').Vault.unlock(),
      await window.Test.Vault.unlock(),
      await window.viaPreload('Test', 'Vault', 'unlock'),
    ]);
  });
  expect(result).toEqual(Array(3).fill('treasure'));
});

test('an argument that cannot be cloned fails alone, and an undeclared one is ignored', async ({
  inMain,
}) => {
  const results = await inMain(async ({ register, open, run }) => {
    const { Echo } = register(
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Echo { echo(value: unknown) -> unknown [Sync] now(value: unknown) }',
    );
    Echo.setImplementation({ echo: (value) => value, now() {} });
    return run(await open(), ({ connect, outcome }) => {
      const { Echo } = connect('Test');
      const bad = [() => {}, { inner: Symbol() }, [new WeakMap()]].flatMap((value) => [
        () => Echo.echo(value),
        () => Echo.now(value),
        () => window.Test.Echo.echo({ call() {} }),
      ]);
      return Promise.all(
        [
          () => Echo.echo(1, document.body),
          () => Echo.echo(new Proxy({ a: 2 }, {})),
          ...bad,
          () => Echo.echo(3),
        ].map(outcome),
      );
    });
  });
  const refused = expect.objectContaining({
    message: expect.stringMatching(/^Echo\.\w+: an argument cannot be cloned/),
  });
  expect(results).toEqual([1, { a: 2 }, ...Array(9).fill(refused), 3]);
});

test('a preload of another version is named as the cause, in the page and in main', async ({
  inMain,
}) => {
  const result = await inMain(
    async ({ guardVault, open, run, require, preloadPath, electron, logs }) => {
      guardVault();
      const fs = require('node:fs');
      const preload = `${electron.app.getPath('userData')}/other-version.cjs`;
      const otherHello = `const ipc = require('electron').ipcRenderer, { sendSync } = ipc;
      Object.getPrototypeOf(ipc).sendSync = (channel, protocol) => sendSync.call(ipc, channel, protocol + 1);`;
      fs.writeFileSync(preload, `{ ${otherHello} }\n${fs.readFileSync(preloadPath, 'utf8')}`);
      const win = await open('app://main/', { preload });
      return [
        (await run(win, ({ connect, outcome }) => outcome(() => connect('Test').Vault.unlock())))
          .message,
        ...logs,
      ];
    },
  );
  expect(result).toEqual(Array(2).fill(expect.stringContaining('another version of eipc')));
});

test('the ESM and CommonJS entries share one registry, and a module can be registered anew', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run, require, outcome, until }) => {
    const schema =
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Job { run() -> number hang() }';
    const api = register(schema);
    let isHanging = false;
    api.Job.setImplementation({
      run: () => 1,
      hang: () => new Promise(() => (isHanging = true)),
    });
    const win = await open();
    const call = (name) =>
      run(
        win,
        ({ connect }, name) =>
          connect('Test')
            .Job[name]()
            .catch(({ code }) => code),
        name,
      );
    const hanging = call('hang');
    await until(() => isHanging);
    const twice = await outcome(() => require('eipc').registerSchema({ source: 'module Test' }));
    require('eipc').unregisterSchema(api);
    register(schema).Job.setImplementation({ run: () => 2, hang() {} });
    const calls = [await hanging, await call('run')];
    await win.loadURL('app://main/');
    return { twice: twice.message, calls: [...calls, await call('run')] };
  });
  expect(result).toEqual({
    twice: expect.stringContaining('unregisterSchema'),
    calls: ['DENIED', 2, 2],
  });
});
