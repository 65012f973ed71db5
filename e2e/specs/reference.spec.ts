// The everyday uses of the language, each with the sandbox on and off.
import { expect, test } from '../stage/fixture.js';

for (const sandbox of [true, false]) {
  test.describe(`sandbox ${sandbox ? 'on' : 'off'}`, () => {
    test.use({ sandbox });

    test('methods work through connect and through window[module]', async ({ inMain }) => {
      const result = await inMain(async ({ register, open, run }) => {
        const { Shelf } = register(`
          structure Book { title: string year?: number sequel: Book? }
          [RendererAPI] [Validator=Own] [ContextBridge]
          interface Shelf {
            find(title: string, year?: number) -> Book?
            [Sync] count() -> number
            [Sync] slowCount() -> number
            [NotImplemented] lend(title: string) -> boolean
            who() -> string
          }`);
        const win = await open();
        class Library {
          books = [{ title: 'Emma', year: 1815, price: 7 }];
          find(title) {
            return this.books.find((book) => book.title === title);
          }
          count() {
            return this.books.length;
          }
          async slowCount() {
            await new Promise((resolve) => setTimeout(resolve, 10));
            return 2;
          }
          who({ sender, frame, origin, url }) {
            return `${sender === win.webContents} ${frame === sender.mainFrame} ${origin} ${url}`;
          }
        }
        Shelf.setImplementation(new Library());
        return run(win, async ({ connect, outcome }) => {
          const use = async (api) => [
            await api.find('Emma'),
            await api.find('Kim'),
            api.count(),
            api.slowCount(),
            await api.who(),
          ];
          const { Shelf } = connect('Test');
          return {
            connected: await use(Shelf),
            plain: await use(window.Test.Shelf),
            lend: await outcome(() => Shelf.lend('Emma')),
            plainError: await outcome(() => window.Test.Shelf.find(7)),
            node: [typeof window.require, typeof window.process, typeof window.ipcRenderer],
          };
        });
      });
      const answers = [
        { title: 'Emma', year: 1815, sequel: null },
        null,
        1,
        2,
        'true true app://main app://main/',
      ];
      expect(result.connected).toEqual(answers);
      expect(result.plain).toEqual(answers);
      expect(result.lend).toMatchObject({ code: 'NOT_IMPLEMENTED', isError: true });
      expect(result.plainError.message).toBe(
        'Shelf.find: validation failed at title: expected string, got number',
      );
      expect(result.node).toEqual(['undefined', 'undefined', 'undefined']);
    });

    test('subtypes, enums and Zod references guard arguments and results', async ({ inMain }) => {
      const result = await inMain(async ({ register, open, run, require }) => {
        const { z } = require('zod');
        const { Club } = register(
          `subtype Handle = string(minLength: 2 maxLength: 8)
          subtype Seat = number(minValue: 1)
          enum Tier { Free Paid = "paid" }
          zod_reference Address { import = "./rules" type = "Address" schema = "address" }
          structure Person { nick: Handle tier: Tier }
          [RendererAPI] [Validator=Own] [ContextBridge]
          interface Club { join(people: Person[], seat: Seat) mail(to: Address) -> Address rank() -> Tier }`,
          { references: { address: z.email().toLowerCase() } },
        );
        Club.setImplementation({ join() {}, mail: (to) => to, rank: () => 'Paid' });
        return run(await open(), async ({ connect, outcome }) => {
          const { Club } = connect('Test');
          const person = { nick: 'jo', tier: 'paid' };
          const calls = [
            () => Club.join([person], 1),
            () => Club.join([person, { nick: 5 }], 1),
            () => Club.join([{ ...person, nick: 'j' }], 1),
            () => Club.join([], 0),
            () => Club.mail('A@B.example'),
            () => Club.mail('secret'),
            () => Club.rank(),
          ];
          return (await Promise.all(calls.map(outcome))).map((each) =>
            each?.code ? `${each.code} ${each.message}` : each,
          );
        });
      });
      expect(result).toEqual([
        undefined,
        'INVALID_ARGUMENT Club.join: validation failed at people[1].nick: expected string, got number',
        'INVALID_ARGUMENT Club.join: validation failed at people[0].nick: expected a length of at least 2',
        'INVALID_ARGUMENT Club.join: validation failed at seat: expected at least 1',
        'a@b.example',
        'INVALID_ARGUMENT Club.mail: validation failed at to: expected a valid Address',
        'INVALID_RESULT Club.rank: validation failed at result: expected "Free" | "paid", got string',
      ]);
    });

    test('events reach listeners until they unsubscribe', async ({ inMain }) => {
      const result = await inMain(async ({ register, open, run, outcome }) => {
        const { Window } = register(`
          enum Phase { Queued Running }
          structure Step { job: string done: number }
          [RendererAPI] [Validator=Own] [ContextBridge]
          interface Window { start(job: string) -> string [Event] step(step: Step, phase: Phase) [Event] idle() }`);
        const win = await open();
        const dispatcher = Window.for(win.webContents).setImplementation({
          start(job) {
            dispatcher.dispatchStep({ job, done: 1, internal: true }, 'Running');
            dispatcher.dispatchIdle();
            return job;
          },
        });
        const heard = await run(win, async ({ connect }) => {
          const { Window } = connect('Test');
          const [fast, plain] = [[], []];
          const stops = [
            Window.onStep((...args) => fast.push(args)),
            window.Test.Window.onStep((...args) => plain.push(args)),
          ];
          Window.onIdle((...args) => fast.push(args));
          await Window.start('a');
          stops.forEach((stop) => stop());
          await Window.start('b');
          return { fast, plain };
        });
        const found = Window.getDispatcher(win.webContents) === dispatcher;
        return {
          ...heard,
          found,
          invalid: await outcome(() => dispatcher.dispatchStep({}, 'Running')),
        };
      });
      const step = [{ job: 'a', done: 1 }, 'Running'];
      expect(result).toMatchObject({
        fast: [step, [], []],
        plain: [step],
        found: true,
        invalid: { code: 'INVALID_ARGUMENT' },
      });
    });

    test('stores work without React, and in StrictMode with it', async ({ inMain }) => {
      const result = await inMain(async ({ register, open, run }) => {
        const { Desk } = register(`
          structure Lamp { level: number }
          structure Notification { text: string }
          [RendererAPI] [Validator=Own] [ContextBridge]
          interface Desk {
            dim(level: number)
            [Store] lamp() -> Lamp
            [Store] inbox() -> Notification[]
            [Store] broken() -> string
            [Event] knock(who: string)
          }`);
        const dispatcher = Desk.setImplementation({
          dim(level) {
            dispatcher.updateLampStore({ level });
            dispatcher.updateBrokenStore('mended');
            dispatcher.dispatchKnock('post');
          },
          getInitialLampState: () => ({ level: 9 }),
          getInitialInboxState: async () => [{ text: 'hello' }],
          getInitialBrokenState() {
            throw new Error('no fuse');
          },
        });
        return run(await open(), async ({ connect, createHooks, React, createRoot, until }) => {
          const { Desk } = connect('Test');
          const { useLampStore, useInboxStore, useBrokenStore } = createHooks('Test');
          const shown = [];
          function Panel() {
            const [knocks, setKnocks] = React.useState(0);
            React.useEffect(() => Desk.onKnock(() => setKnocks((count) => count + 1)), []);
            const states = [useLampStore(), useInboxStore(), useBrokenStore()];
            shown.push(
              JSON.stringify([
                knocks,
                ...states.map((each) => each.result ?? each.error?.message ?? each.state),
              ]),
            );
            return shown.at(-1);
          }
          createRoot(document.body).render(
            React.createElement(React.StrictMode, null, React.createElement(Panel)),
          );
          await until(() => /"hello".*no fuse/.test(document.body.textContent));
          const loaded = document.body.textContent;
          const changes = [];
          const reads = [await Desk.lamp.getState(), Desk.lampStore.getStateSync()];
          window.Test.Desk.lamp.onStateChange((lamp) => changes.push(lamp));
          await Desk.dim(3);
          await until(() => /^\[1.*mended/.test(document.body.textContent));
          reads.push(window.Test.Desk.lampStore.getStateSync());
          return { first: shown[0], loaded, last: document.body.textContent, reads, changes };
        });
      });
      expect(result).toEqual({
        first: '[0,"loading","loading","loading"]',
        loaded: '[0,{"level":9},[{"text":"hello"}],"no fuse"]',
        last: '[1,{"level":3},[{"text":"hello"}],"mended"]',
        reads: [{ level: 9 }, { level: 9 }, { level: 3 }],
        changes: [{ level: 3 }],
      });
    });

    test('each condition decides what a page is given', async ({ inMain }) => {
      const result = await inMain(async ({ register, open, run, web, logs }) => {
        const rules = {
          Shipped: 'AND(is_packaged is true)',
          Local: 'AND(is_packaged is false hostname is "localhost")',
          Either: `AND(is_main_frame is true OR(origin is "app://other" origin is "${web()}"))`,
          Staff: 'AND(href startsWith "app://main/staff")',
          Scheme: 'AND(protocol is "app:" hostname endsWith "ther")',
          Blank: 'AND(is_about_blank is true)',
          ByEnvironment:
            '{ production: AND(is_packaged is true) development: OR(protocol is "http:" protocol is "file:") }',
        };
        const declare = ([name, rule]) =>
          `validator Is${name} = ${rule} [RendererAPI] [ContextBridge] [Validator=Is${name}] interface ${name} { go() }`;
        const extra = `[RendererAPI] [ContextBridge] interface Unguarded { go() }
          [RendererAPI] [ContextBridge] [Validator=IsEither] [Validator=IsScheme] interface Both { go() }`;
        register(Object.entries(rules).map(declare).join('\n') + extra, {
          environment: 'development',
        });
        const exposed = [];
        for (const url of [
          'app://main/',
          'app://main/staff/1',
          'app://other/',
          web(),
          web('localhost'),
          'about:blank',
        ]) {
          exposed.push(await run(await open(url), () => Object.keys(window.Test ?? {}).join(' ')));
        }
        return { exposed, logs: logs.join('\n') };
      });
      expect(result.exposed).toEqual([
        'Unguarded',
        'Staff Unguarded',
        'Either Scheme Unguarded Both',
        'Either ByEnvironment Unguarded',
        'Local ByEnvironment Unguarded',
        'Blank',
      ]);
      expect(result.logs).toContain('Interface "Unguarded" has no validator');
      expect(result.logs).not.toContain('Withheld Local from "app://main/"');
    });

    test('dynamic_global is checked at each call, with no reload', async ({ inMain }) => {
      const result = await inMain(async ({ register, open, run }) => {
        const { Lab } = register(`validator Beta = AND(dynamic_global(beta) is_main_frame is true)
          [RendererAPI] [Validator=Beta] [ContextBridge] interface Lab { go() -> string }`);
        Lab.setImplementation({ go: () => 'went' });
        const win = await open();
        const results = [];
        for (const flag of [undefined, true, false]) {
          globalThis.beta = flag;
          results.push(
            await run(win, ({ connect }) =>
              connect('Test')
                .Lab.go()
                .catch((error) => `${error.code} ${error.message}`),
            ),
          );
        }
        return results;
      });
      expect(result).toEqual([
        'DENIED Lab.go: access denied',
        'went',
        'DENIED Lab.go: access denied',
      ]);
    });

    test('an iframe gets only the small interface that is meant for it', async ({ inMain }) => {
      const result = await inMain(async ({ register, open, run }) => {
        const { Widget } = register(`validator IsWidget = AND(origin is "app://widget")
          [RendererAPI] [Validator=Own] [ContextBridge] interface Vault { read() }
          [RendererAPI] [Validator=IsWidget] [ContextBridge] interface Widget { colour() -> string }`);
        const win = await open('app://main/?body=<iframe src="app://widget/"></iframe>', {
          nodeIntegrationInSubFrames: true,
        });
        const [frame] = win.webContents.mainFrame.frames;
        Widget.for(frame).setImplementation({ colour: () => 'teal' });
        return run(frame, async ({ connect, isExposed, outcome }) => {
          const { Vault, Widget } = connect('Test');
          return [
            Object.keys(window.Test),
            isExposed(Widget),
            isExposed(Vault),
            await Widget.colour(),
            (await outcome(() => Vault.read())).code,
          ];
        });
      });
      expect(result).toEqual([['Widget'], true, false, 'teal', 'NOT_EXPOSED']);
    });

    test("an interface without [ContextBridge] is for the app's own preload", async ({
      inMain,
    }) => {
      const result = await inMain(async ({ register, registerSchema, open, run }) => {
        const { Keys } = register(
          '[RendererAPI] [Validator=Own] interface Keys { get() -> string }',
        );
        const { Clock } = registerSchema({
          source: `module acme.time validator V = AND(origin is "app://main")
            [RendererAPI] [Validator=V] [ContextBridge] [LegacyAlias=Watch] interface Clock { now() -> number }`,
        });
        Keys.setImplementation({ get: () => 'key' });
        Clock.setImplementation({ now: () => 12 });
        return run(
          await open('app://main/', { preload: 'own' }),
          async ({ connect, isExposed }) => [
            await window.viaPreload('Test', 'Keys', 'get'),
            isExposed(connect('Test').Keys),
            typeof window.Test,
            await window['acme.time'].Clock.now(),
            await connect('acme.time').Watch.now(),
            await connect('acme.time', { legacyAliases: { Timer: 'Clock' } }).Timer.now(),
          ],
        );
      });
      expect(result).toEqual(['key', false, 'undefined', 12, 12, 12]);
    });
  });
}
