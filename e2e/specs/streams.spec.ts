import { expect, test } from '../stage/fixture.js';

const SCHEMA =
  '[RendererAPI] [Validator=Own] [ContextBridge] interface Tap { [Stream] flow(mode: string) -> number ping() }';

test('items flow in order, and a throw or an invalid item arrives after those before it', async ({
  inMain,
}) => {
  const results = await inMain(async ({ register, open, run, EipcError }, schema) => {
    register(schema).Tap.setImplementation({
      ping() {},
      async *flow(mode) {
        yield* [1, 2, 3];
        if (mode === 'throw') throw new EipcError('DRY', 'DRY');
        if (mode === 'invalid') yield 'four';
      },
    });
    return run(await open(), async ({ connect, outcome }) => {
      const drain = async (api, mode) => {
        const items = [];
        const error = await outcome(async () => {
          for await (const item of api.flow(mode)) items.push(item);
        });
        return [...items, error?.code];
      };
      const { Tap } = connect('Test');
      return Promise.all([
        drain(Tap, 'end'),
        drain(Tap, 'throw'),
        drain(Tap, 'invalid'),
        drain(Tap, 5),
        drain(window.Test.Tap, 'end'),
      ]);
    });
  }, SCHEMA);
  expect(results).toEqual([
    [1, 2, 3, undefined],
    [1, 2, 3, 'DRY'],
    [1, 2, 3, 'INVALID_RESULT'],
    ['INVALID_ARGUMENT'],
    [1, 2, 3, undefined],
  ]);
});

test('a slow reader holds the producer back, by count and by size, over a million items', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Tap } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Tap {
      [Stream] flow() -> number [Stream] chunks() -> bytes made() -> number }`);
    let made = 0;
    Tap.setImplementation({
      made: () => made,
      async *flow() {
        for (made = 0; made < 1e6;) yield made++;
      },
      async *chunks() {
        for (made = 0; ; made++) yield new Uint8Array(1024 * 1024);
      },
    });
    return run(await open(), async ({ connect, pause }) => {
      const { Tap } = connect('Test');
      let [read, lead] = [0, 0];
      for await (const item of Tap.flow()) {
        if (item !== read++) throw new Error('out of order');
        if (item % 100_000 === 0) lead = Math.max(lead, (await pause(30).then(Tap.made)) - read);
      }
      await Tap.chunks().next();
      return { read, lead, chunks: await pause(200).then(Tap.made) };
    });
  });
  expect(result.read).toBe(1e6);
  expect(result.lead).toBeLessThanOrEqual(8192);
  expect(result.chunks).toBeLessThanOrEqual(5);
});

test("break, abort, reload, crash and close all run the generator's finally", async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run, until }, schema) => {
    const ended = [];
    register(schema).Tap.setImplementation({
      ping() {},
      async *flow(mode, { signal }) {
        try {
          for (;;) yield 1;
        } finally {
          ended.push(`${mode} ${signal.reason.code}`);
        }
      },
    });
    const code = await run(await open(), async ({ connect, withOptions, outcome }) => {
      const { Tap } = connect('Test');
      for await (const item of Tap.flow('break')) if (item) break;
      const controller = new AbortController();
      const error = await outcome(async () => {
        for await (const item of withOptions(Tap, { signal: controller.signal }).flow('abort'))
          controller.abort(item);
      });
      return error.code;
    });
    await until(() => ended.length === 2);
    const endings = {
      reload: (win) => win.reload(),
      crash: (win) => process.kill(win.webContents.getOSProcessId(), 'SIGKILL'),
      close: (win) => win.close(),
    };
    for (const [mode, end] of Object.entries(endings)) {
      const win = await open();
      await run(win, ({ connect }, mode) => connect('Test').Tap.flow(mode).next(), mode);
      end(win);
      await until(() => ended.at(-1).startsWith(mode));
    }
    return { code, ended };
  }, SCHEMA);
  expect(result).toEqual({
    code: 'CANCELLED',
    ended: ['break CANCELLED', 'abort CANCELLED', 'reload GONE', 'crash GONE', 'close GONE'],
  });
});

test('open streams count toward maxPending', async ({ inMain }) => {
  const codes = await inMain(async ({ register, open, run }, schema) => {
    register(schema, { limits: { maxPending: 2 } }).Tap.setImplementation({
      ping() {},
      async *flow() {
        for (;;) yield 1;
      },
    });
    return run(await open(), async ({ connect, outcome }) => {
      const { Tap } = connect('Test');
      const [first] = [Tap.flow(''), Tap.flow('')];
      const full = await outcome(() => Tap.ping());
      await first.return();
      // The place is free once the generator has ended, which the next call may not wait for.
      await outcome(() => Tap.ping());
      return [full?.code, (await outcome(() => Tap.ping()))?.code];
    });
  }, SCHEMA);
  expect(codes).toEqual(['RATE_LIMITED', undefined]);
});
