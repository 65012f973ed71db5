import { expect, test } from '../stage/fixture.js';

const SCHEMA =
  '[MainAPI] [Validator=Own] [ContextBridge] interface Sheet { [MaxSize=200] ask(mode: string) -> { text: string extra?: unknown } tell() }';

test('an answer is validated and limited, and a throw crosses', async ({ inMain }) => {
  const results = await inMain(async ({ register, open, run, outcome }, schema) => {
    const { Sheet } = register(schema);
    const win = await open();
    await run(win, ({ connect, EipcError }) => {
      const answers = {
        fine: async () => ({ text: 'yes', undeclared() {} }),
        wrong: () => ({ text: 5 }),
        large: () => ({ text: 'x'.repeat(500) }),
        uncloneable: () => ({ text: '', extra: { call() {} } }),
        thrown: () => Promise.reject(new EipcError('BUSY', 'BUSY', { data: 1 })),
        loud: () => Promise.reject(new Error('x'.repeat(500))),
      };
      connect('Test').Sheet.setImplementation({
        ask: (mode) => answers[mode](),
        tell: () => [document.body, 'x'.repeat(500)],
      });
    });
    const ask = (mode) => outcome(() => Sheet.for(win.webContents).ask(mode));
    const results = await Promise.all(
      ['fine', 'wrong', 'large', 'uncloneable', 'thrown', 'loud', 5].map(ask),
    );
    const told = await Sheet.for(win.webContents).tell();
    await run(
      win,
      () => void window.Test.Sheet.setImplementation({ ask: (text) => ({ text }), tell() {} }),
    );
    return [
      ...results.map((each) => each.code ?? each.message ?? each),
      told,
      await Sheet.for(win.webContents.mainFrame).ask('plain'),
    ];
  }, SCHEMA);
  expect(results).toEqual([
    { text: 'yes' },
    'INVALID_RESULT',
    'TOO_LARGE',
    'INVALID_RESULT',
    'BUSY',
    'TOO_LARGE',
    'INVALID_ARGUMENT',
    undefined,
    { text: 'plain' },
  ]);
});

test('main never waits for ever', { tag: '@connect' }, async ({ inMain }) => {
  const result = await inMain(
    async ({ register, open, run, outcome, web, withOptions }, schema) => {
      const { Sheet } = register(schema);
      const ask = async (contents, options = {}) =>
        (await outcome(() => withOptions(Sheet.for(contents), options).ask(''))).code;
      const silent = async () => {
        const win = await open();
        await run(win, ({ connect }) => {
          window.signals = [];
          connect('Test').Sheet.setImplementation({
            tell() {},
            ask: (_, { signal }) => new Promise(() => window.signals.push(signal)),
          });
        });
        return win.webContents;
      };
      const codes = [
        await ask((await open(web())).webContents),
        await ask((await open()).webContents),
      ];
      const contents = await silent();
      codes.push(
        await ask(contents, { timeout: 20 }),
        await ask(contents, { signal: AbortSignal.timeout(20) }),
      );
      await run(contents, ({ until }) =>
        until(() => window.signals.filter(({ aborted }) => aborted).length === 2),
      );
      for (const end of [
        (each) => each.reload(),
        (each) => process.kill(each.getOSProcessId(), 'SIGKILL'),
        (each) => each.close(),
      ]) {
        const doomed = await silent();
        const waiting = ask(doomed);
        end(doomed);
        codes.push(await waiting);
        if (codes.length > 5) codes.push(await ask(doomed));
      }
      return codes;
    },
    SCHEMA,
  );
  expect(result).toEqual([
    'DENIED',
    'NO_IMPLEMENTATION',
    'TIMEOUT',
    'CANCELLED',
    'GONE',
    'GONE',
    'GONE',
    'GONE',
    'GONE',
  ]);
});

test(
  'an answer is taken only from the page that was asked',
  { tag: '@connect' },
  async ({ inMain }) => {
    const answer = await inMain(async ({ register, open, run }, schema) => {
      const { Sheet } = register(schema);
      const [asked, other] = [
        await open('app://main/', { preload: 'hostile' }),
        await open('app://main/', { preload: 'hostile' }),
      ];
      const token = await run(asked, ({ connect }) => {
        connect('Test').Sheet.setImplementation({
          tell() {},
          ask: () => new Promise((resolve) => (window.answer = resolve)),
        });
        return window.raw.welcome().token;
      });
      const waiting = Sheet.for(asked.webContents).ask('');
      await run(
        other,
        async ({ packetOf, message, RESULT, pause }, token) => {
          for (let id = 0; id < 20; id++) {
            // The mask says that `extra` is absent.
            const forged = packetOf(message(RESULT, id, 0, null, 0b10, 'forged'));
            for (const each of [token, window.raw.welcome().token])
              window.raw.post([each, id % 2], forged);
          }
          await pause(100);
        },
        token,
      );
      await run(asked, ({ until }) =>
        until(() => window.answer).then(() => window.answer({ text: 'real' })),
      );
      return waiting;
    }, SCHEMA);
    expect(answer).toEqual({ text: 'real' });
  },
);
