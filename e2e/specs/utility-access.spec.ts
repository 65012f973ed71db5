import { expect, test } from '../stage/fixture.js';
import { workBehind } from '../stage/utility/work.js';

/** In a page with the hostile preload: calls `mark` by every way to process 1. Gives what it heard. */
async function forge({ packetOf, call, until }, label, token = window.raw.welcome()?.token) {
  const { raw } = window;
  const identity = [token, 0, 1, 50];
  raw.post(identity, packetOf(call(100, 0, label)));
  raw.sendSync('eipc:sync', identity, packetOf(call(102, 1, label)));
  await raw.invoke('eipc:call', identity, packetOf(call(104, 0, label)));
  await until(() => /port closed|\["port",\[\d+,0,[12],100,/.test(raw.heard()));
  return raw.heard();
}

test('a page that is denied, or has a stolen token, gets no port and starts nothing', async ({
  inMain,
}) => {
  const result = await inMain(
    async ({ register, open, run, electron }, { schema, entry }, forge) => {
      const refusals = [];
      const onRefused = ({ code, origin }) => refusals.push(`${code} ${origin}`);
      const { methods } = register(schema, { onRefused }).Work.runIn(entry, { serviceName: 'W' });
      const own = await open('app://main/', { preload: 'hostile' });
      const foreign = await open('app://evil/', { preload: 'hostile' });
      const token = await run(own, () => window.raw.welcome().token);
      const heard = [await run(foreign, forge, 'denied')];
      await foreign.loadURL('app://evil/again');
      heard.push(await run(foreign, forge, 'stolen', token));
      const hasStarted = electron.app.getAppMetrics().some(({ name }) => name === 'W');
      const control = await run(own, forge, 'own');
      return { heard, control, hasStarted, refusals, marks: await methods.marks() };
    },
    workBehind('Own'),
    `${forge}`,
  );
  for (const heard of result.heard) expect(heard).toContain('port closed');
  expect(result.heard.join()).not.toContain('treasure');
  expect(result.control).toContain('treasure');
  expect(result).toMatchObject({
    hasStarted: false,
    marks: ['own', 'own', 'own'],
    refusals: ['DENIED app://evil', 'DENIED app://evil', 'DENIED null', 'DENIED null'],
  });
});

test('a port that was passed to another window gains nothing once its page has lost access', async ({
  inMain,
}) => {
  const results = await inMain(async (stage, { schema, entry }) => {
    const { register, unregisterSchema, setRoles, create, run, once, until } = stage;
    const endings = {
      pushState: ({ win }) => run(win, () => history.pushState(null, '', '/out')),
      setRoles: ({ win }) => setRoles(win.webContents, []),
      dispose: ({ work }) => work.dispose(),
      unregisterSchema: ({ api }) => unregisterSchema(api),
      // The same document starts again, and its old port has no last calls.
      async hello({ win, thief }) {
        await run(win, () => window.raw.sendSync('eipc:hello', 3));
        await run(thief, ({ until }) => until(() => window.isClosed));
      },
      async navigation({ win, thief }) {
        await win.loadURL('app://main/out');
        // Until the port closes, it is good for the page's last calls, which get no result.
        await run(thief, ({ until }) => until(() => window.isClosed));
      },
    };
    const callOnPort = ({ packetOf, call }, id, route) =>
      new Promise((resolve) => {
        if (window.isClosed) resolve('closed');
        window.port.onclose = () => resolve('closed');
        window.port.onmessage = ({ data }) =>
          data[3] === id && resolve(data.at(-1).code ?? data.at(-1));
        window.port.postMessage(packetOf(call(id, route, 'stolen')));
      });
    const results = {};
    let route = 0;
    for (const [name, end] of Object.entries(endings)) {
      const refusals = [];
      const api = register(schema, { onRefused: ({ code }) => refusals.push(code) });
      const work = api.Work.runIn(entry);
      const win = create({ preload: 'hostile' });
      setRoles(win.webContents, ['staff']);
      win.webContents.setWindowOpenHandler(() => ({
        action: 'allow',
        outlivesOpener: true,
        overrideBrowserWindowOptions: { show: false },
      }));
      await win.loadURL('app://main/in');
      const opened = once(win.webContents, 'did-create-window');
      await run(win, () => void (window.thief = open('app://evil/')));
      const [thief] = await opened;
      await until(() => thief.webContents.getURL() !== '' && !thief.webContents.isLoading());
      await run(thief, () =>
        addEventListener('message', ({ ports: [port] }) => {
          port.addEventListener('close', () => (window.isClosed = true));
          window.port = port;
        }),
      );
      await run(win, async ({ connect }) => {
        await connect('Test').Work.who();
        window.thief.postMessage('', '*', [window.ownPort]);
      });
      await run(thief, ({ until }) => until(() => window.port));
      const before = await run(thief, callOnPort, 1001, route);
      await end({ win, thief, work, api });
      // Its reply shows that the process has heard of the change, or is gone.
      await stage.outcome(work.methods.marks);
      if (['dispose', 'unregisterSchema'].includes(name))
        await run(thief, ({ until }) => until(() => window.isClosed));
      const after = await run(thief, callOnPort, 1003, route);
      const marks = await stage.outcome(work.methods.marks);
      results[name] = [before, after, marks.code ?? marks.length, ...refusals];
      unregisterSchema(api);
      for (const each of [thief, win]) each.destroy();
      route += Object.keys(work.methods).length + 2;
    }
    return results;
  }, workBehind('Staff'));
  expect(results).toEqual({
    pushState: ['treasure', 'DENIED', 1, 'DENIED'],
    setRoles: ['treasure', 'DENIED', 1, 'DENIED'],
    dispose: ['treasure', 'closed', 'GONE'],
    unregisterSchema: ['treasure', 'closed', 'GONE'],
    hello: ['treasure', 'closed', 1],
    navigation: ['treasure', 'closed', 1],
  });
});

test("a page's next call is judged by the URL that it has just set", async ({ inMain }) => {
  const results = await inMain(async ({ register, create, run, setRoles }, { schema, entry }) => {
    register(schema).Work.runIn(entry);
    const win = create();
    setRoles(win.webContents, ['staff']);
    await win.loadURL('app://main/in');
    return run(win, async ({ connect, outcome }) => {
      const results = new Set();
      for (let round = 0; round < 30; round++) {
        for (const path of ['/in', '/out']) {
          history.pushState(null, '', path);
          const result = await outcome(() => connect('Test').Work.mark(path));
          results.add(`${path} ${result.code ?? result}`);
        }
      }
      return [...results];
    });
  }, workBehind('Staff'));
  expect(results).toEqual(['/in treasure', '/out DENIED']);
});

for (const guard of ['dynamic_global', 'middleware']) {
  test(`${guard} is not skipped, even by a forged request for a port`, async ({ inMain }) => {
    const result = await inMain(
      async (
        { register, registerSchema, open, run, EipcError },
        { schema, entry },
        forge,
        guard,
      ) => {
        const middleware = (_, next) =>
          globalThis.isOn ? next() : Promise.reject(new EipcError('DENIED', 'off'));
        const { Work } = register(schema, guard === 'middleware' ? { middleware } : {});
        const { methods } = Work.runIn(entry);
        const win = await open('app://main/', { preload: 'hostile' });
        const mark = ({ connect, outcome }, label) =>
          outcome(() => connect('Test').Work.mark(label)).then((result) => result.code ?? result);
        globalThis.isOn = true;
        const results = [await run(win, mark, 'on')];
        const heard = await run(win, forge, 'no link');
        globalThis.isOn = false;
        results.push(await run(win, mark, 'off'));
        // This gives the page a right to a port to the very same process.
        const source = 'module Other [RendererAPI] [ContextBridge] interface Plain { ping() }';
        registerSchema({ source }).Plain.runIn(entry);
        await win.loadURL('app://main/again');
        const heardOnLink = await run(win, forge, 'with a link');
        return { results, heard, heardOnLink, marks: await methods.marks() };
      },
      workBehind(guard === 'middleware' ? 'Own' : 'Flag'),
      `${forge}`,
      guard,
    );
    expect(result.heard).toContain('port closed');
    expect(result.heardOnLink).toMatch(/\["port",\[\d+,0,2,100,[^\]]*DENIED/);
    expect(result).toMatchObject({ results: ['treasure', 'DENIED'], marks: ['on'] });
  });
}

test('calls keep their order when a role comes back while the process is busy', async ({
  inMain,
}) => {
  const marks = await inMain(async (stage, { schema, entry }) => {
    const { create, run, setRoles, register, until, require, electron } = stage;
    const { methods } = register(schema).Work.runIn(entry);
    const win = create();
    setRoles(win.webContents, ['staff']);
    await win.loadURL('app://main/in');
    await run(win, ({ connect }) => connect('Test').Work.who());
    setRoles(win.webContents, []);
    await run(win, ({ connect, outcome }) => outcome(connect('Test').Work.who));
    const file = `${electron.app.getPath('userData')}/go`;
    const busy = methods.blockUntil(file);
    setRoles(win.webContents, ['staff']);
    for (const label of ['1', '2', '3'])
      await run(win, ({ connect }, label) => void connect('Test').Work.mark(label), label);
    require('node:fs').writeFileSync(file, '');
    await busy;
    await until(async () => (await methods.marks()).length === 3);
    return methods.marks();
  }, workBehind('Staff'));
  expect(marks).toEqual(['1', '2', '3']);
});
