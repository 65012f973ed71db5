// No call is lost or left hanging, whatever an app and its libraries do around it.
import { expect, test } from '../stage/fixture.js';

/** Runs in main, and adds to the stage a module with one member of each kind. */
function setUpDesk(stage) {
  const { register, run, orHung, outcome, EipcError, electron, require, preloadPath } = stage;
  const { Desk, Clerk } = register(`structure Row { n: number name?: string toString?: string }
    [RendererAPI] [Validator=Own] [ContextBridge] interface Desk {
      echo(rows: Row[]) -> Row[] [Sync] echoNow(rows: Row[]) -> Row[] any(value: unknown) -> unknown
      fail(isOurs: boolean) ring(times: number) [Event] rang(n: number)
      [Store] papers() -> number[] [Stream] count(to: number) -> number }
    [MainAPI] [Validator=Own] [ContextBridge] interface Clerk { ask(n: number) -> number[] }`);
  const echo = (value) => value;
  const dispatcher = Desk.setImplementation({
    echo,
    echoNow: echo,
    any: echo,
    fail(isOurs) {
      throw isOurs ? new EipcError('JAMMED', 'jammed', { data: [1] }) : new RangeError('torn');
    },
    ring(times) {
      for (let n = 0; n < times; n++) dispatcher.dispatchRang(n);
    },
    getInitialPapersState: () => [1, 2],
    count: (to) => new Array(to).keys(),
  });

  const useEverything = async ({ connect }) => {
    const { Desk, Clerk } = connect('Test');
    const rows = () => [
      { n: 1, name: 'a' },
      { n: 2, toString: 'b' },
    ];
    const heard = [];
    const uses = {
      call: async () => (await Desk.echo(rows()))[1].n,
      sync: () => Desk.echoNow(rows())[0].name,
      async burst() {
        const calls = Array.from({ length: 100 }, (_, n) => Desk.echo([{ n }]));
        for (const call of calls) call.catch(() => {});
        let sum = 0;
        for (const call of calls) sum += (await call)[0].n;
        return sum;
      },
      async any() {
        const [[list], error] = await Desk.any([new Set([[{ a: 1 }]]), new Error('inside')]);
        return `${Object.keys(list[0])} ${error.message}`;
      },
      ours: () => Desk.fail(true),
      theirs: () => Desk.fail(false),
      invalid: () => Desk.echo([{}]),
      async events() {
        Desk.onRang((n) => heard.push(n));
        await Desk.ring(40);
        return heard.length;
      },
      store: async () => (await Desk.papers.getState()).join(),
      async stream() {
        let sum = 0;
        for await (const n of Desk.count(200)) sum += n;
        return sum;
      },
      answer: () => typeof Clerk.setImplementation({ ask: (n) => [n] }).dispose,
    };
    const results = [];
    for (const [name, use] of Object.entries(uses)) {
      try {
        results.push(`${name} ${await use()}`);
      } catch ({ message }) {
        results.push(`${name} threw ${message}`);
      }
    }
    return results.join('\n');
  };

  stage.useDesk = async (win, timeout) => {
    const inPage = await orHung(outcome(() => run(win, useEverything)));
    const asked = await orHung(
      outcome(() => stage.withOptions(Clerk.for(win.webContents), { timeout }).ask(7)),
    );
    return `${inPage.message ?? inPage}\nasked ${asked.message ?? asked}`;
  };

  let preloads = 0;
  /** eipc's preload, with an app's code before and after it. */
  stage.preloadWith = (before, after) => {
    const fs = require('node:fs');
    const file = `${electron.app.getPath('userData')}/preload-${preloads++}.cjs`;
    const parts = [
      `(${before})(require('electron'))`,
      `(() => {${fs.readFileSync(preloadPath)}\n})()`,
      `(${after})(require('electron'))`,
    ];
    fs.writeFileSync(file, parts.join(';\n'));
    return file;
  };
}

const WORKS = `call 2
sync a
burst 4950
any a inside
ours threw jammed
theirs threw torn
invalid threw Desk.echo: validation failed at rows[0].n: expected number, got undefined
events 40
store 1,2
stream 19900
answer function
asked 7`;

const SETTLES = expect.stringMatching(/^call [^]*\nanswer .*\nasked (?!hung)/);

/** What libraries do to the globals of any world. */
const HABITS = {
  'Array.prototype.toJSON': () => {
    Array.prototype.toJSON = function () {
      return `[${this.join(', ')}]`;
    };
  },
  'additions to Object.prototype': () => {
    Object.assign(Object.prototype, { extend() {}, toJSON: () => 'mine' });
    Object.assign(Array.prototype, { last() {} });
    Object.defineProperty(Object.prototype, 'should', { get: () => ({}), configurable: true });
  },
  'frozen prototypes': () => {
    for (const { prototype } of [Object, Array, Function, Error, TypeError, Promise, Map, Set])
      Object.freeze(prototype);
  },
  'fake timers': () => {
    for (const name of [
      'setTimeout',
      'setInterval',
      'setImmediate',
      'queueMicrotask',
      'requestAnimationFrame',
    ])
      globalThis[name] = () => 0;
    Date.now = performance.now = () => 0;
  },
  'a Promise of its own': () => {
    const Native = Promise;
    globalThis.Promise = class Zoned {
      static resolve = (value) => new Zoned((resolve) => resolve(value));
      static reject = (error) => new Zoned((_, reject) => reject(error));
      constructor(start) {
        this.native = new Native(start);
      }
      then(...handlers) {
        return Zoned.resolve(this.native.then(...handlers));
      }
      catch(handler) {
        return this.then(undefined, handler);
      }
      finally(handler) {
        return Zoned.resolve(this.native.finally(handler));
      }
    };
  },
  'a JSON of its own': () => {
    const { parse, stringify } = JSON;
    const bare = (_, value) =>
      value?.constructor === Object ? Object.assign(Object.create(null), value) : value;
    globalThis.JSON = {
      parse: (text) => parse(text, bare),
      stringify: (value) => stringify(value, null, 1),
    };
  },
};

/** A page then falls back to `window[module]`, but a preload needs the real one when eipc's loads. */
const CHANNEL_HABITS = {
  'no MessageChannel': () => void (globalThis.MessageChannel = undefined),
  'a MessageChannel polyfill': () => {
    const port = () => ({ postMessage() {}, addEventListener() {}, start() {}, close() {} });
    globalThis.MessageChannel = class {
      port1 = port();
      port2 = port();
    };
  },
};

const sourcesOf = (functions) => Object.entries(functions).map(([name, each]) => [name, `${each}`]);
const allOf = (results, expected) =>
  Object.fromEntries(Object.keys(results).map((name) => [name, expected]));

test("calls work whatever a page's libraries do to its globals", async ({ inMain }) => {
  await inMain(setUpDesk);
  const habits = sourcesOf({
    ...HABITS,
    ...CHANNEL_HABITS,
    'document.open()': () => {
      const rewrite = () => document.open().write('<p>Rewritten') ?? document.close();
      if (document.readyState === 'complete') rewrite();
      else addEventListener('load', rewrite);
    },
  });
  const results = await inMain(async ({ open, run, useDesk }, habits) => {
    const results = {};
    const win = await open();
    for (const [name, habit] of habits) {
      await win.loadURL(`app://main/?${new URLSearchParams({ first: `(${habit})()` })}`);
      results[`${name}, before the bundle`] = await useDesk(win);
      await win.loadURL('app://main/');
      await run(win, ({ connect }) => void connect('Test'));
      await run(win, habit);
      results[`${name}, after connect`] = await useDesk(win);
    }
    return results;
  }, habits);
  expect(results).toEqual(allOf(results, WORKS));
});

test('calls work whatever a preload does to its globals or to ipcRenderer', async ({ inMain }) => {
  await inMain(setUpDesk);
  const wrapping = (wrap) => `({ ipcRenderer }) => {
    for (const name of ['invoke', 'send', 'postMessage']) ipcRenderer[name] = (${wrap})(ipcRenderer[name].bind(ipcRenderer));
  }`;
  const habits = sourcesOf({
    ...HABITS,
    ...CHANNEL_HABITS,
    removeAllListeners: ({ ipcRenderer }) =>
      void setInterval(() => ipcRenderer.removeAllListeners()),
    'a wrapper that logs': wrapping(
      (send) =>
        (...args) =>
          console.log(JSON.stringify(args)) ?? send(...args),
    ),
    'a wrapper that delays': wrapping(
      (send) =>
        (...args) =>
          new Promise((resolve) => setTimeout(resolve, 10)).then(() => send(...args)),
    ),
    'a wrapper that throws': wrapping(() => (channel) => {
      throw new Error(`${channel} is not on the list`);
    }),
  });
  const results = await inMain(async ({ open, useDesk, preloadWith }, habits) => {
    const results = {};
    const nothing = () => {};
    for (const [name, habit] of habits) {
      for (const [when, parts] of [
        ['before', [habit, nothing]],
        ['after', [nothing, habit]],
      ]) {
        if (when === 'before' && name.includes('MessageChannel')) continue;
        const win = await open('app://main/', { preload: preloadWith(...parts) });
        results[`${name}, ${when} eipc's`] = await useDesk(win);
        win.destroy();
      }
    }
    return results;
  }, habits);
  expect(results).toEqual(allOf(results, WORKS));
});

test('where the way to main is broken, each call still settles', async ({ inMain }) => {
  await inMain(setUpDesk);
  const results = await inMain(async ({ open, run, useDesk, preloadWith }, channels) => {
    const results = {};
    const breakPorts = () => {
      MessagePort.prototype.postMessage = () => {
        throw new Error('broken');
      };
    };
    const withPreload = (before) => open('app://main/', { preload: preloadWith(before, () => {}) });
    for (const name of ['invoke', 'send', 'postMessage']) {
      results[`ipcRenderer's own ${name}`] = await useDesk(
        await withPreload(`({ ipcRenderer }) => {
        Object.getPrototypeOf(ipcRenderer).${name} = () => { throw new Error('broken') } }`),
      );
    }
    const win = await withPreload(breakPorts);
    await run(win, breakPorts);
    // No answer can leave this page, so main's own timeout is what ends its question.
    results.ports = await useDesk(win, 50);
    for (const [name, habit] of channels) {
      const win = await withPreload(habit);
      await run(win, habit);
      results[name] = await useDesk(win);
    }
    return results;
  }, sourcesOf(CHANNEL_HABITS));
  expect(results).toEqual(allOf(results, SETTLES));
  expect(results.ports).toContain('sync a');
  expect(results.ports).toMatch(/stream threw Desk.count: the way to main is broken \(broken\)/);
});

test("calls work whatever main's libraries do to its prototypes", async ({ inMain }) => {
  const habits = ['Array.prototype.toJSON', 'additions to Object.prototype', 'frozen prototypes'];
  const results = await inMain(
    async (stage, setUpDesk, habits) => {
      const inThisWorld = stage.require('node:vm').runInThisContext;
      const win = await stage.open();
      for (const habit of habits) inThisWorld(`(${habit})()`);
      inThisWorld(`(${setUpDesk})`)(stage);
      await win.loadURL('app://main/');
      return stage.useDesk(win);
    },
    `${setUpDesk}`,
    habits.map((name) => `${HABITS[name]}`),
  );
  expect(results).toBe(WORKS);
});

test('what is sent just before blocking work does not wait for it', async ({ inMain }) => {
  await inMain(setUpDesk);
  const results = await inMain(
    async ({ registerSchema, open, run, preloadWith, require, electron }) => {
      const fs = require('node:fs');
      const fileOf = (name) => `${electron.app.getPath('userData')}/${name}`;
      // The work lasts until the other side has acted, so a message that waited for it never comes.
      const blockUntil = (isDone) => {
        for (const end = Date.now() + 20_000; Date.now() < end;) if (isDone()) return true;
        return false;
      };
      const { Job } = registerSchema({
        source: `module Work validator Own = AND(origin is "app://main")
      [RendererAPI] [Validator=Own] [ContextBridge] interface Job {
        work(file: string) workLater(file: string) touch(file: string)
        [Event] step(file: string) [Store] stage() -> string }`,
      });
      const results = {};
      const work = (file, second = dispatcher.dispatchStep) => {
        dispatcher.dispatchStep('');
        second(fileOf(file));
        results[file] = blockUntil(() => fs.existsSync(fileOf(file)));
      };
      const dispatcher = Job.setImplementation({
        work: (file) => work(file),
        workLater: async (file) => work(await file),
        touch: (file) => file && fs.writeFileSync(file, ''),
        getInitialStageState: () => '',
      });
      const preload = preloadWith(
        () => {},
        `({ contextBridge }) => {
      const { writeFileSync, existsSync } = require('fs');
      contextBridge.exposeInMainWorld('disk', { writeFileSync, existsSync });
    }`,
      );
      const win = await open('app://main/', { preload, sandbox: false });
      await run(win, async ({ connect }) => {
        const { Job } = connect('Work');
        const touch = (file) => file && window.disk.writeFileSync(file, '');
        Job.onStep(touch);
        Job.stage.onStateChange(touch);
        await Job.work('in a call');
        await Job.workLater('after an await');
      });
      const inTimer = (task) => new Promise((resolve) => setTimeout(() => resolve(task())));
      await inTimer(() => work('in a timer'));
      await inTimer(() => work('a store update', dispatcher.updateStageStore));
      results['two calls'] = await run(
        win,
        `({ connect }, file) => {
        for (const each of ['', file]) connect('Work').Job.touch(each);
        return (${blockUntil})(() => window.disk.existsSync(file));
      }`,
        fileOf('two calls'),
      );
      return results;
    },
  );
  expect(results).toEqual({
    'in a call': true,
    'after an await': true,
    'in a timer': true,
    'a store update': true,
    'two calls': true,
  });
});

test('an ESM preload can await main, and a worker is told why it cannot', async ({ inMain }) => {
  await inMain(setUpDesk);
  const result = await inMain(async ({ open, run, useDesk, require }) => {
    const preload = require.resolve('./awaiting-preload.mjs');
    const win = await open('app://main/', { preload, sandbox: false });
    return {
      awaited: await run(win, () => window.awaited),
      page: await useDesk(win),
      worker: await run(
        win,
        () =>
          new Promise((resolve) => {
            new Worker('/stage/worker').onmessage = ({ data }) => resolve(data);
          }),
      ),
    };
  });
  expect(result).toEqual({
    awaited: { state: [1, 2], echoed: [{ n: 1 }], items: 2000, heard: [0, 1] },
    page: WORKS,
    worker: {
      code: 'NOT_EXPOSED',
      message: expect.stringMatching(/^(?!.*preload).*workers cannot reach main/),
    },
  });
});
