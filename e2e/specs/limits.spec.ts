import { expect, test } from '../stage/fixture.js';

test('cyclic, shared, sparse, deep and large values are refused before any validator runs', async ({
  inMain,
}) => {
  const { codes, reached } = await inMain(async ({ register, open, run }) => {
    let reached = 0;
    const { Sink } = register(
      `structure Tree { kids: Tree[] }
      zod_reference Loose { import = "./x" type = "Loose" schema = "loose" }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Sink {
        tree(value: Tree) any(value: unknown) loose(value: Loose) [Sync] now(value: unknown)
        [MaxSize=16] note(text: string)
      }`,
      {
        references: { loose: { safeParse: (data) => ({ success: ++reached > 0, data }) } },
        limits: { maxBytes: 1_000_000 },
      },
    );
    const count = () => void reached++;
    Sink.setImplementation({ tree: count, any: count, loose: count, now: count, note: () => {} });
    const codes = await run(await open(), async ({ connect, outcome }) => {
      const { Sink } = connect('Test');
      const cyclic = { kids: [] };
      cyclic.kids.push(cyclic);
      let [shared, deep] = [{ kids: [] }, { kids: [] }];
      for (let level = 0; level < 60; level++) shared = { kids: [shared, shared] };
      for (let level = 0; level < 200; level++) deep = { kids: [deep] };
      const big = 'x'.repeat(2_000_000);
      const values = [
        cyclic,
        shared,
        deep,
        { kids: new Array(4e9) },
        new Map([[1, shared]]),
        big,
        { [big]: 1 },
        Object.assign([], { big }),
        new Uint8Array(2_000_000).subarray(0, 1),
        new Error('x', { cause: big }),
        new Set([cyclic]),
      ];
      // The others are no trees, or are large only in what a tree does not declare.
      const calls = values.flatMap((value, at) =>
        [...(at < 4 ? ['tree'] : []), 'any', 'loose', 'now'].map((name) => () => Sink[name](value)),
      );
      const codesOf = async (calls) =>
        (await Promise.all(calls.map(outcome))).map((each) => each?.code);
      const notes = ['x'.repeat(16), 'x'.repeat(17), 'é'.repeat(8), 'é'.repeat(9)];
      return [
        [...new Set(await codesOf(calls))],
        await codesOf(notes.map((text) => () => Sink.note(text))),
      ];
    });
    return { codes, reached };
  });
  expect(codes).toEqual([['TOO_LARGE'], [undefined, 'TOO_LARGE', undefined, 'TOO_LARGE']]);
  expect(reached).toBe(0);
});

test("one page's flood spends only its own budget, and leaves the log alone", async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run, logs }) => {
    const { Post } = register(
      '[RendererAPI] [Validator=Own] [ContextBridge] interface Post { [RateLimit=1] send() hang() add(n: number) }',
      { limits: { maxPending: 20, maxBytes: 100 } },
    );
    let sent = 0;
    Post.setImplementation({
      send: () => void sent++,
      hang: () => new Promise(() => {}),
      add() {},
    });
    const [flooder, other] = [await open('app://main/', { preload: 'hostile' }), await open()];
    const started = performance.now();
    const flood = await run(flooder, async ({ connect, withOptions, outcome, packetOf, call }) => {
      const { Post } = connect('Test');
      const tally = async (count, call) => [
        ...new Set(
          (await Promise.all(Array.from({ length: count }, () => outcome(call)))).map(
            (each) => each?.code,
          ),
        ),
      ];
      const results = [
        await tally(3000, () => Post.add(1)),
        await tally(3000, () => Post.add('x')),
        await tally(3000, () => Post.send()),
      ];
      // Cancelling does not free a call whose implementation is still running.
      results.push(
        await tally(20, () => withOptions(Post, { timeout: 1 }).hang()),
        await tally(1, () => Post.add(1)),
      );
      window.raw.sendSync('eipc:hello', 3);
      results.push(
        await window.raw.invoke(
          'eipc:call',
          [window.raw.welcome().token, 1],
          packetOf(call(1, 2, 1)),
        ),
        await tally(1, () => Post.add(1)),
      );
      return results;
    });
    const overBudget = sent > 1 + (performance.now() - started) / 1000;
    return {
      flood,
      overBudget,
      logs,
      other: await run(other, ({ connect }) =>
        connect('Test')
          .Post.send()
          .then(() => 'served'),
      ),
    };
  });
  expect(result).toEqual({
    flood: [
      [undefined],
      ['INVALID_ARGUMENT'],
      [undefined, 'RATE_LIMITED'],
      ['TIMEOUT'],
      ['RATE_LIMITED'],
      expect.stringContaining('RATE_LIMITED'),
      ['DENIED'],
    ],
    overBudget: false,
    logs: [],
    other: 'served',
  });
});

test('malformed messages never throw in main, cut their page off, and are answered if sync', async ({
  inMain,
}) => {
  const result = await inMain(async ({ guardVault, open, run, logs }) => {
    const { ran } = guardVault();
    const win = await open('app://main/', { preload: 'hostile' });
    const answered = await run(win, async () => {
      const { raw } = window;
      const { token } = raw.welcome();
      const odd = [
        undefined,
        null,
        -1,
        NaN,
        1n,
        '',
        '__proto__',
        {},
        [],
        { toString: 1 },
        new Map(),
        new Set([1]),
      ];
      const packets = [
        [0, 0],
        [0, 0, 0, 1, 0],
        [0, 0, 0, 1, 0, 4e9],
        [0, 0, 0, 1, 0, 0],
        [0, 0, 0, 1, 0, 2, null, 'extra'],
        [0, 0, 0, 1, '0', 1, null],
        [0, 0, 0, 1.5, 0, 1, null],
        [0, 0, 0, 1, 0, -4, null],
        [0, 0, 0, 1, 4, 2, null, 'an event'],
        Object.assign(new Array(4e9), [0, 0, 0, 1, 0, 3e9]),
        ...odd.map((value) => [value, value, 0, 1, 0, 1, value ?? 0]),
        ...Array.from({ length: 14 }, (_, type) =>
          odd.map((value) => [0, 0, type, 1, 0, 2, value, value]),
        ).flat(),
      ];
      const envelopes = [
        [],
        ...odd.map((value) => [value, value]),
        ...odd.map((value) => [
          [value, value],
          [0, 0],
        ]),
        ...[...odd, ...packets].map((packet) => [[token, 1], new Set([packet])]),
      ];
      let answered = 0;
      for (const envelope of envelopes) {
        raw.send('eipc:sync', ...envelope);
        raw.post([token, 1], envelope[1]);
        await raw.invoke('eipc:call', ...envelope);
        for (const channel of ['hello', 'port', 'notice', 'sync', 'call'])
          answered += typeof raw.sendSync(`eipc:${channel}`, ...envelope) === 'string';
      }
      return answered / envelopes.length;
    });
    return {
      answered,
      ran: [...ran],
      logs,
      after: await run(await open(), ({ connect }) => connect('Test').Vault.unlock()),
    };
  });
  expect(result).toEqual({
    answered: 5,
    ran: [],
    logs: [expect.stringContaining('cut off'), expect.stringContaining('another version')],
    after: 'treasure',
  });
});

test('a very deep value fails in either direction, and views of one buffer count it once', async ({
  inMain,
}) => {
  const codes = await inMain(async ({ register, open, run }) => {
    const nest = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], []);
    const { Deep } = register(`[RendererAPI] [Validator=Own] [ContextBridge]
      interface Deep { take(value: unknown) give(depth: number) -> unknown [Sync] giveNow(depth: number) -> unknown }`);
    Deep.setImplementation({ take() {}, give: nest, giveNow: nest });
    return run(
      await open(),
      `async ({ connect, outcome }) => {
      const { Deep } = connect('Test');
      const codes = [];
      for (const depth of [900, 2500, 100_000]) {
        for (const call of [() => Deep.take((${nest})(depth)), () => Deep.give(depth), () => Deep.giveNow(depth)]) codes.push((await outcome(call))?.code);
      }
      const buffer = new Uint8Array(1e6);
      return [...codes, await Deep.take(Array.from({ length: 100 }, (_, at) => buffer.subarray(at * 1e4, (at + 1) * 1e4)))];
    }`,
    );
  });
  const tooDeep = ['TOO_LARGE', 'INVALID_RESULT', 'INVALID_RESULT'];
  expect(codes).toEqual(['TOO_LARGE', undefined, undefined, ...tooDeep, ...tooDeep, undefined]);
});
