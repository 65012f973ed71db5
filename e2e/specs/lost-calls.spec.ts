// Where hand-written IPC gets through, so must a call of eipc's.
import { expect, test } from '../stage/fixture.js';

const VIAS = ['connect', 'window'];
const upTo = (count) => Array.from({ length: count }, (_, n) => n);

/** Serves `Job` from main, from behind middleware, or from a utility process by either way. */
async function serveJob(stage, place, validator = 'origin is "app://main"') {
  const { register, require, electron } = stage;
  const middleware = place.includes('middleware') ? [(_, next) => next()] : [];
  const tags = '[Validator=Home] [ContextBridge]';
  const { Job, Editor } = register(
    `validator Home = AND(${validator})
    [RendererAPI] ${tags} interface Job {
      note(list: string, n: number) noted(list: string) -> number[] text(length: number) -> string
      tell(n: number) [Sync] tellNow(n: number) [Event] told(n: number) [Stream] count(to: number) -> number }
    [MainAPI] ${tags} interface Editor { isDirty() -> string }`,
    { middleware },
  );
  const implement = (Job) => {
    const lists = {};
    const tell = (n) => dispatcher.dispatchTold(n);
    const dispatcher = Job.setImplementation({
      note: (list, n) => void (lists[list] ??= []).push(n),
      noted: (list) => lists[list] ?? [],
      text: (length) => 'x'.repeat(length),
      tell,
      tellNow: tell,
      count: (to) => new Array(to).keys(),
    });
  };
  stage.Editor = Editor;
  if (!place.includes('process')) return implement(Job);
  const entry = `${electron.app.getPath('userData')}/job.cjs`;
  const utility = JSON.stringify(require.resolve('eipc/utility'));
  require('node:fs').writeFileSync(
    entry,
    `require(${utility}).serve('Test').then(({ Job }) => (${implement})(Job))`,
  );
  Job.runIn(entry);
}

for (const place of ['main', 'a process', 'a process behind middleware']) {
  test(`a burst from an iframe that is being removed reaches ${place}`, async ({ inMain }) => {
    await inMain(serveJob, place);
    const cases = VIAS.flatMap((via) =>
      ['pagehide', 'unload', 'just before', 'pagehide after document.open'].map((when) => [
        via,
        when,
      ]),
    );
    const noted = await inMain(async ({ open, run }, cases) => {
      const win = await open('app://main/', { nodeIntegrationInSubFrames: true });
      return run(
        win,
        async ({ connect, until, pause }, cases) => {
          const { Job } = connect('Test');
          await Job.noted('');
          for (const [via, when] of cases) {
            const frame = Object.assign(document.createElement('iframe'), { src: '/inner' });
            await new Promise((onload) => document.body.append(Object.assign(frame, { onload })));
            const inner = frame.contentWindow;
            const burst = () => {
              const { Job } = via === 'window' ? inner.Test : inner.kit.connect('Test');
              for (let n = 0; n < 40; n++) void Job.note(`${via} ${when}`, n);
            };
            if (when.includes('document.open')) {
              inner.document.open().write('<p>Rewritten');
              inner.document.close();
              await pause(0);
            }
            if (when === 'just before') burst();
            else inner.addEventListener(when.split(' ')[0], burst);
            frame.remove();
          }
          const all = () => Promise.all(cases.map((each) => Job.noted(each.join(' '))));
          // After this pause, main takes nothing more from any of them.
          let isOver = false;
          void pause(3000).then(() => (isOver = true));
          await until(async () => isOver || (await all()).every(({ length }) => length === 40));
          return all();
        },
        cases,
      );
    }, cases);
    const named = (lists) => cases.map((each, at) => `${each.join(' ')}: ${lists[at]}`);
    expect(named(noted)).toEqual(named(cases.map(() => upTo(40))));
  });

  test(`a frozen page answers main, and hears from ${place}`, async ({
    inUnwatchedMain: inMain,
  }) => {
    await inMain(serveJob, place, 'origin is "app://main" role is "editor"');
    const answers = await inMain(async (stage, vias) => {
      const { create, run, setRoles, Editor, withOptions, outcome } = stage;
      const win = create({ backgroundThrottling: true });
      setRoles(win.webContents, ['editor']);
      const { debugger: devTools } = win.webContents;
      const enter = (state) => devTools.sendCommand('Page.setWebLifecycleState', { state });
      const ask = () =>
        outcome(() => withOptions(Editor.for(win.webContents), { timeout: 10_000 }).isDirty());
      const answers = [];
      for (const via of vias) {
        await win.loadURL('app://main/');
        if (!devTools.isAttached()) devTools.attach();
        await run(
          win,
          ({ connect }, via) => {
            const { Job, Editor } = via === 'window' ? window.Test : connect('Test');
            let state = 'active';
            document.addEventListener('freeze', () => (state = 'frozen'));
            document.addEventListener('resume', () => (state = 'active'));
            const heard = [];
            Job.onTold((n) => heard.push(n));
            Editor.setImplementation({
              async isDirty() {
                // A sync call from inside a delivery would get its events later.
                await Job.text(1);
                Job.tellNow(1);
                const atOnce = heard.length;
                await Job.tell(2);
                let items = 0;
                for await (const n of Job.count(600)) items = n + 1;
                const texts = await Promise.all([Job.text(5e6), Job.text(5e6)]);
                return `${state} ${atOnce} ${heard.splice(0)} ${items} ${texts.join('').length}`;
              },
            });
          },
          via,
        );
        for (const state of ['frozen', 'active', 'frozen', 'active']) {
          await enter(state);
          answers.push(await ask());
          if (answers.at(-1).code) return answers;
        }
      }
      return answers;
    }, VIAS);
    const both = ['frozen', 'active'].map((state) => `${state} 1 1,2 600 10000000`);
    expect(answers).toEqual(Array(4).fill(both).flat());
  });
}

test('bundles that each have a proxy for window share the page', async ({ inMain }) => {
  await inMain(serveJob, 'main');
  const result = await inMain(async ({ open, run, require, built }) => {
    const bundle = require('node:fs').readFileSync(built('page'), 'utf8');
    const win = await open();
    // As in a micro front-end: reads reach the real window, and writes stay in the sandbox.
    const sandbox = () =>
      new Proxy({}, { get: (own, key) => (key in own ? own[key] : window[key]) });
    for (let count = 0; count < 2; count++)
      await win.webContents.executeJavaScript(
        `{ const box = (${sandbox})();
          ((window, globalThis, self) => { ${bundle}\n })(box, box, box);
          void (window.kits ??= []).push(box.kit) }`,
      );
    return run(win, async ({ outcome }) => {
      const jobs = [...window.kits, window.kit].map(({ connect }) => connect('Test').Job);
      const heard = [];
      jobs.forEach((Job, at) => Job.onTold(() => heard.push(at)));
      const calls = jobs.map((Job, at) => outcome(() => Job.note('all', at)));
      const failures = (await Promise.all(calls)).filter(Boolean);
      await jobs[0].tell(0);
      return { failures, heard, noted: await jobs[0].noted('all') };
    });
  });
  expect(result).toEqual({ failures: [], heard: [0, 1, 2], noted: [0, 1, 2] });
});

test("calls work after an app's clean-up of ipcMain", async ({ inMain }) => {
  await inMain(serveJob, 'main');
  const results = await inMain(async ({ open, run, electron: { ipcMain }, orHung, outcome }) => {
    const use = (win) =>
      run(win, ({ connect }) =>
        Promise.all(
          [connect('Test').Job, window.Test.Job].map((Job) => Job.tellNow(0) ?? Job.text(1)),
        ),
      );
    const cleanUps = [
      () => ipcMain.removeAllListeners(),
      () => ipcMain.eventNames().forEach((name) => ipcMain.removeAllListeners(name)),
      () => {
        for (const name of ipcMain.eventNames())
          for (const listener of ipcMain.listeners(name)) ipcMain.off(name, listener);
      },
      () => [...ipcMain._invokeHandlers.keys()].forEach((name) => ipcMain.removeHandler(name)),
      () => {
        ipcMain.on = ipcMain.handle = () => {};
        cleanUps.slice(0, -1).forEach((cleanUp) => cleanUp());
      },
    ];
    const earlier = await open();
    const results = [];
    for (const cleanUp of cleanUps) {
      cleanUp();
      const both = async () => [...(await use(await open())), ...(await use(earlier))].join('');
      results.push(await orHung(outcome(both)));
      if (results.at(-1) !== 'xxxx') break;
    }
    return results;
  });
  expect(results).toEqual(Array(5).fill('xxxx'));
});

test("a call whose reply an app's wrapper spoils fails, and the page goes on", async ({
  inMain,
}) => {
  await inMain(serveJob, 'main');
  const results = await inMain(async ({ open, run, electron: { ipcMain }, orHung }) => {
    const win = await open();
    const handler = ipcMain._invokeHandlers.get('eipc:call');
    const results = [];
    for (const spoil of [(data) => ({ data }), () => {}, () => Promise.reject(new Error('no'))]) {
      ipcMain._invokeHandlers.set('eipc:call', (...args) => handler(...args).then(spoil));
      const calls = run(win, async ({ connect, outcome }) => [
        (await outcome(() => window.Test.Job.text(1))).message,
        await outcome(() => connect('Test').Job.text(1)),
      ]);
      results.push(await orHung(calls));
      if (results.at(-1) === 'hung') break;
    }
    return results;
  });
  const failure = 'Job.text: main did not answer, or the app has changed its answer';
  expect(results).toEqual(Array(3).fill([failure, 'x']));
});

test("main follows a page after an app's clean-up of its webContents", async ({ inMain }) => {
  await inMain(serveJob, 'main', 'href is "app://main/"');
  const codes = await inMain(async ({ open, run, Editor, outcome, orHung }) => {
    const win = await open();
    await run(win, ({ connect }) => {
      connect('Test').Editor.setImplementation({ isDirty: () => new Promise(() => {}) });
    });
    const question = outcome(() => Editor.for(win.webContents).isDirty());
    for (const event of ['did-navigate-in-page', 'destroyed'])
      win.webContents.removeAllListeners(event);
    const call = await run(win, ({ connect, outcome }) => {
      history.pushState(null, '', '/elsewhere');
      return outcome(() => connect('Test').Job.text(1));
    });
    win.destroy();
    return [call.code, (await orHung(question)).code];
  });
  expect(codes).toEqual(['DENIED', 'GONE']);
});

test("a page hears of a module after its preload's clean-up of ipcRenderer", async ({ inMain }) => {
  await inMain(async (stage) => {
    stage.win = await stage.open('app://main/', { preload: 'own' });
    await stage.run(stage.win, () => window.cleanUpPreload());
  });
  await inMain(serveJob, 'main');
  const text = await inMain(({ win, run, orHung }) =>
    orHung(run(win, ({ until }) => until(() => window.Test).then(() => window.Test.Job.text(1)))),
  );
  expect(text).toBe('x');
});

// Chromium keeps a frame's first, empty window for a page of the same origin, and with it the preload.
for (const sandbox of [true, false]) {
  test.describe(sandbox ? 'sandboxed' : 'not sandboxed', () => {
    test.use({ sandbox });
    const first = `try { window.early = Test.Job.text(1) } catch ({ message }) { window.early = message }`;
    const use = `({ connect, outcome }) =>
      Promise.all([window.early, outcome(() => connect('Test').Job.text(1))])`;

    for (const validator of ['protocol is "file:"', 'is_main_frame is true']) {
      test(`a file that takes over the empty window has its API: ${validator}`, async ({
        inMain,
      }) => {
        await inMain(serveJob, 'main', validator);
        const results = await inMain(
          async ({ create, run, require, electron, built }, first, use) => {
            const file = `${electron.app.getPath('userData')}/page.html`;
            const html = `<script>${first}</script><script src="file://${built('page')}"></script>`;
            require('node:fs').writeFileSync(file, html);
            const win = create({ webSecurity: false });
            const loaded = win.loadFile(file);
            void win.webContents.mainFrame.executeJavaScript('window.isKept = true');
            await loaded;
            return [await run(win, () => window.isKept), ...(await run(win, use))];
          },
          first,
          use,
        );
        expect(results).toEqual([true, 'x', 'x']);
      });
    }

    test('its calls from pagehide arrive when its window closes', async ({ inMain }) => {
      await inMain(serveJob, 'main', 'is_main_frame is true');
      const noted = await inMain(async ({ create, open, run, require, electron }) => {
        const file = `${electron.app.getPath('userData')}/page.html`;
        const script = "addEventListener('pagehide', () => Test.Job.note('last', 1))";
        require('node:fs').writeFileSync(file, `<script>${script}</script>`);
        const win = create({ webSecurity: false });
        const loaded = win.loadFile(file);
        void win.webContents.mainFrame.executeJavaScript('1');
        await loaded;
        const other = await open('app://main/');
        await new Promise((resolve) => win.once('closed', resolve).close());
        return run(other, async ({ connect, until }) => {
          const noted = () => connect('Test').Job.noted('last');
          await until(async () => (await noted()).length);
          return noted();
        });
      });
      expect(noted).toEqual([1]);
    });

    test('an iframe whose parent has touched its empty window has its API', async ({ inMain }) => {
      await inMain(serveJob, 'main');
      const results = await inMain(
        async ({ open, run }, first, use) => {
          const win = await open('app://main/', { nodeIntegrationInSubFrames: true });
          await run(
            win,
            async (_, src) => {
              // Had it been given its address first, Electron would run no preload in it at all.
              const frame = document.body.appendChild(document.createElement('iframe'));
              frame.contentWindow.isTouched = true;
              await new Promise((onload) => Object.assign(frame, { src, onload }));
            },
            `/?${new URLSearchParams({ first })}`,
          );
          return Promise.all(win.webContents.mainFrame.frames.map((frame) => run(frame, use)));
        },
        first,
        use,
      );
      expect(results).toEqual([['x', 'x']]);
    });

    test('so has a popup whose opener has touched its empty window', async ({ inMain }) => {
      await inMain(serveJob, 'a process');
      const results = await inMain(
        async ({ open, run, once, until, preferences }, first, use) => {
          const win = await open();
          win.webContents.setWindowOpenHandler(() => ({
            action: 'allow',
            overrideBrowserWindowOptions: { show: false, webPreferences: preferences() },
          }));
          const created = once(win.webContents, 'did-create-window');
          const src = `/?${new URLSearchParams({ first })}`;
          await run(win, (_, src) => void (window.open(src).isKept = true), src);
          const [{ webContents: popup }] = await created;
          await until(() => popup.getURL().startsWith('app:') && !popup.isLoading());
          return [await run(popup, () => window.isKept), ...(await run(popup, use))];
        },
        first,
        use,
      );
      expect(results).toEqual([true, 'x', 'x']);
    });
  });
}

test('a page that takes over the empty window is judged as itself', async ({ inMain }) => {
  await inMain(serveJob, 'main', 'href is "app://main/"');
  const results = await inMain(async ({ open, run, preferences }) => {
    const win = await open();
    win.webContents.setWindowOpenHandler(() => ({
      action: 'allow',
      overrideBrowserWindowOptions: { show: false, webPreferences: preferences() },
    }));
    return run(win, async ({ outcome, until }) => {
      const results = [];
      for (const address of ['/', '/inner']) {
        const popup = Object.assign(window.open(address), { isKept: true });
        await until(() => popup.kit);
        const result = await outcome(() => popup.kit.connect('Test').Job.text(1));
        results.push([popup.isKept, result.code ?? result]);
      }
      return results;
    });
  });
  expect(results).toEqual([
    [true, 'x'],
    [true, 'NOT_EXPOSED'],
  ]);
});

test('no log and no reason holds the secrets of a URL', async ({ inMain }) => {
  const lines = await inMain(async ({ guardVault, open, run, logs, until }) => {
    const onRefused = ({ reason }) => logs.push(reason);
    guardVault('Home', 'validator Home = OR(href is "app://main/" hostname is "bare")', {
      onRefused,
    });
    await open('app://other/?token=hunter2#hunter2');
    await open('app://bare/?token=hunter2', { preload: '' });
    await run(await open(), ({ connect, outcome }) => {
      history.pushState(null, '', '/?token=hunter2');
      return outcome(() => connect('Test').Vault.unlock());
    });
    await until(() => logs.length >= 4);
    return logs;
  });
  expect(lines.join('\n')).not.toContain('hunter2');
  expect(lines).toEqual([
    expect.stringContaining('Withheld Vault from "app://other/"'),
    expect.stringContaining('"app://bare/" may use Vault'),
    ...Array(2).fill(expect.stringContaining('failed on "app://main/", shown without')),
  ]);
});
