// Nothing gets out: what main sends reaches only a page that may have it.
import { expect, test } from '../stage/fixture.js';

test('events, updates, items and replies do not follow a window to another page', async ({
  inMain,
}) => {
  const { heard, aborted } = await inMain(async ({ register, open, run, web, pause, until }) => {
    const { Mail } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Mail {
      fetch() -> string [Stream] follow() -> string [Store] draft() -> string [Event] arrived(text: string) }`);
    const win = await open('app://main/', { preload: 'hostile' });
    const [heard, signals] = [[], []];
    for (const destination of [
      web(),
      'app://main/?csp=sandbox allow-scripts',
      'app://main/again',
    ]) {
      await win.loadURL('app://main/');
      const { promise, resolve } = Promise.withResolvers();
      const wait = ({ signal }) => signals.push(signal) && promise;
      const dispatcher = Mail.for(win.webContents).setImplementation({
        fetch: wait,
        getInitialDraftState: wait,
        async *follow(call) {
          yield await wait(call);
        },
      });
      await run(win, ({ connect }) => {
        const { Mail } = connect('Test');
        void [Mail.fetch(), Mail.fetch(), Mail.follow().next(), Mail.draft.getState()];
      });
      await until(() => signals.length === 4 * (heard.length + 1));
      await win.loadURL(destination);
      await run(win, ({ connect }) => void connect('Test'));
      resolve('reply');
      dispatcher.dispatchArrived('notice');
      dispatcher.updateDraftStore('update');
      await pause(100);
      heard.push((await run(win, () => window.raw.heard())).match(/reply|notice|update/g));
    }
    return { heard, aborted: signals.every((signal) => signal.aborted) };
  });
  expect(heard).toEqual([null, null, ['notice', 'update']]);
  expect(aborted).toBe(true);
});

test('a page that loses access mid-call gets neither the reply nor later events', async ({
  inMain,
}) => {
  const result = await inMain(async ({ guardVault, open, run, pause }) => {
    const { Vault } = guardVault('Open', 'validator Open = AND(dynamic_global(isOpen))');
    const revoke = async () => {
      await pause(1);
      globalThis.isOpen = false;
      dispatcher.dispatchAlarm('treasure');
      dispatcher.updateLedgerStore('treasure');
      return 'treasure';
    };
    const dispatcher = Vault.setImplementation({
      unlock: revoke,
      peek: revoke,
      getInitialLedgerState: revoke,
      async *coins() {
        yield await revoke();
      },
    });
    const win = await open('app://main/', { preload: 'hostile' });
    const codes = [];
    for (const call of ['ledger.getState()', 'unlock()', 'peek()', 'coins().next()']) {
      globalThis.isOpen = true;
      codes.push(
        (await run(win, `({ connect, outcome }) => outcome(() => connect('Test').Vault.${call})`))
          .code,
      );
    }
    return { codes, heard: await run(win, () => window.raw.heard()) };
  });
  expect(result.codes).toEqual(['DENIED', 'DENIED', 'DENIED', 'DENIED']);
  expect(result.heard).not.toContain('treasure');
});

test('errors keep name, message, code and data; stacks, paths and undeclared fields stay', async ({
  inMain,
}) => {
  const { results, heard } = await inMain(async ({ register, open, run, EipcError, require }) => {
    const { Job } = register(
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Job { run(which: number) -> { id: number extra?: unknown } }',
    );
    const fs = require('node:fs');
    const jobs = [
      () =>
        Promise.reject(
          Object.assign(new RangeError('too far'), { code: 'FAR', detail: 'private' }),
        ),
      () => Promise.reject(new EipcError('FULL', 'no room', { data: { free: 0 } })),
      () => fs.readFileSync('/private/missing'),
      () => require('/private/module'),
      () =>
        fs.promises
          .readFile('/private/missing')
          .catch((cause) => Promise.reject(new Error(`Load: ${cause.message}`, { cause }))),
      () => Promise.reject('just text'),
      () => Promise.reject(new EipcError('ODD', 'odd data', { data: () => {} })),
      () => ({ id: 1, extra: { call() {} } }),
      () =>
        fs.promises
          .readFile('/private/missing')
          .catch((error) =>
            Promise.reject(
              new EipcError('WRAPPED', '', { data: [new Map([[1, error]]), { error }] }),
            ),
          ),
      () => ({
        id: 1,
        extra: {
          get broken() {
            throw new Error('private');
          },
        },
      }),
      () => ({ id: 1, password: 'private' }),
    ];
    Job.setImplementation({ run: (which) => jobs[which]() });
    return run(
      await open('app://main/', { preload: 'hostile' }),
      async ({ connect, outcome }, count) => {
        const results = [];
        for (let which = 0; which < count; which++)
          results.push(await outcome(() => connect('Test').Job.run(which)));
        return { results, heard: window.raw.heard() };
      },
      jobs.length,
    );
  });
  expect(results).toMatchObject([
    { name: 'RangeError', message: 'too far', code: 'FAR', isError: true },
    { name: 'EipcError', message: 'no room', code: 'FULL', data: { free: 0 } },
    { message: 'ENOENT', code: 'ENOENT' },
    { message: 'MODULE_NOT_FOUND' },
    { message: 'Load: ENOENT' },
    { message: 'just text', isError: true },
    { code: 'ODD', data: undefined },
    { code: 'INVALID_RESULT', message: expect.stringContaining('cannot be cloned') },
    { code: 'WRAPPED', data: [{}, { error: { message: 'ENOENT', code: 'ENOENT' } }] },
    { code: 'INVALID_RESULT' },
    { id: 1 },
  ]);
  expect(heard).not.toMatch(/private|main\.js|node:/);
});

test('maskError and onRefused work, and a throw inside either does no harm', async ({ inMain }) => {
  const { results, refusals } = await inMain(async ({ register, open, run, EipcError }) => {
    const refusals = [];
    const { Job } = register(
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Job { run(mode: string) }',
      {
        maskError(error, { args, member }) {
          if (args[0] === 'throw') throw error;
          if (args[0] === 'reject') return Promise.reject(error);
          return args[0] === 'mask' ? new EipcError('MASKED', `${member} failed`) : undefined;
        },
        onRefused(refusal) {
          if (refusals.push(refusal) === 1) throw new Error('sync');
          return Promise.reject(new Error('async'));
        },
      },
    );
    Job.setImplementation({ run: () => Promise.reject(new Error('private')) });
    const results = await run(await open(), ({ connect }) =>
      Promise.all(
        ['mask', 'throw', 'reject', 'forget', 1, 2].map((mode) =>
          connect('Test')
            .Job.run(mode)
            .catch((error) => error.code ?? error.message),
        ),
      ),
    );
    return { results, refusals };
  });
  expect(results).toEqual([
    'MASKED',
    ...Array(3).fill('The call failed'),
    'INVALID_ARGUMENT',
    'INVALID_ARGUMENT',
  ]);
  const reason = 'validation failed at mode: expected string, got number';
  expect(refusals).toEqual(
    Array(2).fill({
      code: 'INVALID_ARGUMENT',
      interface: 'Job',
      member: 'run',
      origin: 'app://main',
      reason,
    }),
  );
});
