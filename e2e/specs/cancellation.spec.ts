import { expect, test } from '../stage/fixture.js';

const SCHEMA =
  '[RendererAPI] [Validator=Own] [ContextBridge] interface Job { work(name: string) ping() }';

test('a signal or a timeout rejects the call and aborts call.signal', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }, schema) => {
    const signals = {};
    register(schema).Job.setImplementation({
      ping() {},
      work: (name, { signal }) => new Promise(() => (signals[name] = signal)),
    });
    const codes = await run(await open(), async ({ connect, withOptions, outcome }) => {
      const { Job } = connect('Test');
      const controller = new AbortController();
      const calls = [
        () => withOptions(Job, { signal: controller.signal }).work('aborted'),
        () => withOptions(Job, { timeout: 20 }).work('late'),
        () => withOptions(Job, { signal: AbortSignal.abort() }).work('never sent'),
      ].map(outcome);
      void Job.work('left alone');
      controller.abort();
      const errors = await Promise.all(calls);
      await Job.ping();
      return errors.map(({ code }) => code);
    });
    return {
      codes,
      aborted: Object.entries(signals).map(([name, { aborted }]) => [name, aborted]),
    };
  }, SCHEMA);
  expect(result).toEqual({
    codes: ['CANCELLED', 'TIMEOUT', 'CANCELLED'],
    aborted: [
      ['aborted', true],
      ['late', true],
      ['left alone', false],
    ],
  });
});

test('a page can cancel only its own calls', { tag: '@connect' }, async ({ inMain }) => {
  const aborted = await inMain(async ({ register, open, run }, schema) => {
    let signal;
    register(schema).Job.setImplementation({
      ping() {},
      work: (_, call) => new Promise(() => (signal = call.signal)),
    });
    const [owner, other] = [
      await open('app://main/', { preload: 'hostile' }),
      await open('app://main/', { preload: 'hostile' }),
    ];
    const token = await run(owner, async ({ connect }) => {
      void connect('Test').Job.work('');
      await connect('Test').Job.ping();
      return window.raw.welcome().token;
    });
    const cancelAll = ({ connect, packetOf, message, CANCEL }, token) => {
      const { Job } = connect('Test');
      for (let id = 0; id < 20; id++) {
        const packet = packetOf(message(CANCEL, id, 0));
        if (id % 2 === 0) window.raw.post([token, 0], packet);
        else window.ownPort.postMessage(packet);
      }
      return Job.ping();
    };
    await run(other, cancelAll, token);
    const afterOther = signal.aborted;
    await run(owner, cancelAll, token);
    return [afterOther, signal.aborted];
  }, SCHEMA);
  expect(aborted).toEqual([false, true]);
});
