// An implementation sees just what the schema declares, and valid data crosses unchanged.
import { expect, test } from '../stage/fixture.js';

test(
  'wrong containers and holes are refused, and undeclared fields dropped',
  { tag: '@connect' },
  async ({ inMain }) => {
    const { codes, seen } = await inMain(async ({ register, open, run }) => {
      const { Box } = register(`structure Options { size?: number toString?: string }
      [RendererAPI] [Validator=Own] [ContextBridge]
      interface Box { options(value: Options) table(value: { string -> number }) list(value: unknown[]) }`);
      const seen = [];
      const see = (value) =>
        seen.push([
          Object.keys(value),
          Object.getPrototypeOf(value)?.constructor.name,
          value.admin,
        ]);
      Box.setImplementation({ options: see, table: see, list: see });
      const codes = await run(await open(), ({ connect, outcome }) => {
        const { Box } = connect('Test');
        const calls = [
          ...[[], new Map(), new Date(), new Uint8Array(1), /x/].flatMap((value) => [
            () => Box.options(value),
            () => Box.table(value),
          ]),
          () => Box.list({ length: 0 }),
          () => Box.list(new Array(3)),
          () => Box.options(JSON.parse('{"size":1,"admin":true,"__proto__":{"admin":true}}')),
          () => Box.list(Object.assign([1], { admin: true })),
        ];
        return Promise.all(calls.map(async (call) => (await outcome(call))?.code));
      });
      return { codes, seen: [...seen, {}.admin] };
    });
    expect(codes).toEqual([...Array(12).fill('INVALID_ARGUMENT'), undefined, undefined]);
    expect(seen).toEqual([[['size'], 'Object', undefined], [['0'], 'Array', undefined], undefined]);
  },
);

test('keys and members may have any name', { tag: '@connect' }, async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }) => {
    const names = ['__proto__', 'constructor', 'prototype', 'toString', 'then', 'length'];
    const api = register(`structure Odd { ${names.map((name) => `${name}: number`).join(' ')} }
      [RendererAPI] [Validator=Own] [ContextBridge] interface constructor {
        ${names.map((name) => `${name}(odd: Odd, table: { string -> number }, extra: unknown) -> { odd: Odd table: { string -> number } extra: unknown }`).join('\n')}
      }`);
    api.constructor.setImplementation(
      Object.fromEntries(
        names.map((name) => [name, (odd, table, extra) => ({ odd, table, extra })]),
      ),
    );
    return run(
      await open(),
      async ({ connect }, names) => {
        const value = () => Object.fromEntries(names.map((name, index) => [name, index]));
        const results = [];
        for (const extra of [null, new Map()]) {
          for (const name of names) {
            const { odd, table } = await connect('Test').constructor[name](value(), value(), extra);
            results.push(JSON.stringify(odd), JSON.stringify(table));
          }
        }
        return [...new Set(results)];
      },
      names,
    );
  });
  expect(result).toEqual([
    '{"__proto__":0,"constructor":1,"prototype":2,"toString":3,"then":4,"length":5}',
  ]);
});

test(
  'whatever structured clone carries crosses unchanged inside unknown',
  { tag: '@connect' },
  async ({ inMain }) => {
    const { there, back, expected } = await inMain(async ({ register, open, run, require }) => {
      const { Echo } = register(
        '[RendererAPI] [Validator=Own] [ContextBridge] interface Echo { echo(value: unknown) -> unknown }',
      );
      const samples = () => {
        const shared = { n: 1 };
        const sparse = Object.assign(new Array(3), { 1: 'x', tag: 2 });
        return [
          -0,
          NaN,
          -Infinity,
          '\ud800',
          'a\nb',
          10n,
          { a: undefined, b: null },
          [undefined],
          sparse,
          new Date(5),
          /x/gi,
          new Map([[1, new Set([2])]]),
          new Float64Array([1.5]),
          [shared, shared],
          { 2: 0, b: 1, a: 2 },
          'x'.repeat(70_000),
        ];
      };
      const seen = [];
      Echo.setImplementation({ echo: (value) => seen.push(value) && value });
      const win = await open();
      await run(
        win,
        `async ({ connect }) => {
      const { echo } = connect('Test').Echo;
      for (const value of await Promise.all((${samples})().map((value) => echo(value)))) await echo(value);
    }`,
      );
      const show = (values) =>
        values.map(
          (value) =>
            `${require('node:util').inspect(value, { depth: 9 })} ${value?.[0] && value[0] === value[1]}`,
        );
      return {
        there: show(seen.slice(0, seen.length / 2)),
        back: show(seen.slice(seen.length / 2)),
        expected: show(samples()),
      };
    });
    expect(there).toEqual(expected);
    expect(back).toEqual(expected);
  },
);

test('unions, literals, patterns, bytes, dates and nested types', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Art } = register(`subtype Slug = string(maxLength: 9 pattern: "^[a-z]+\\d?$")
      subtype Ratio = number(minValue: 0.25 maxValue: 0.75)
      subtype Count = number(integer: true)
      structure Dot { kind: "dot" at: Count[][] }
      structure Ring { kind: "ring" hole: Ratio }
      union Mark = Dot | Ring
      [RendererAPI] [Validator=Own] [ContextBridge] interface Art {
        draw(mark: Mark, name: Slug) -> Mark
        stamp(data: bytes, at: date) -> { data: bytes at: date }
      }`);
    // A small Buffer is a window on a pool that holds other data.
    Art.setImplementation({
      draw: (mark) => mark,
      stamp: (data, at) => ({ data: Buffer.from([...data]), at }),
    });
    return run(await open(), async ({ connect, outcome }) => {
      const { Art } = connect('Test');
      const { data, at } = await Art.stamp(new Uint8Array([1, 2]), new Date(7));
      const failures = [
        () => Art.draw({ kind: 'ring', hole: 0.8 }, 'a'),
        () => Art.draw({ kind: 'dot', at: [[1, 1.5]] }, 'a'),
        () => Art.draw({ kind: 'blob' }, 'a'),
        () => Art.draw({ kind: 'ring', hole: 0.5 }, 'A'),
        () => Art.stamp([1], new Date()),
      ];
      return [
        await Art.draw({ kind: 'dot', at: [[1], []] }, 'ab1'),
        [[...data], data.buffer.byteLength, at.getTime()],
        ...(await Promise.all(failures.map(outcome))).map(({ message }) =>
          message.split(' at ').slice(1).join(' at '),
        ),
      ];
    });
  });
  expect(result).toEqual([
    { kind: 'dot', at: [[1], []] },
    [[1, 2], 2, 7],
    'mark.hole: expected at most 0.75',
    'mark.at[0][1]: expected an integer',
    'mark.kind: expected "dot" | "ring", got string',
    'name: expected a string that matches /^[a-z]+\\d?$/',
    'data: expected Uint8Array, got array',
  ]);
});

/** Runs in main. `stage.bothWays(make)` sends what `make(kit)` gives to main, and then from it. */
async function setUpPost(stage) {
  const { register, open, run, require } = stage;
  const types = {
    note: 'Note',
    notes: 'Note[]',
    table: '{ string -> Note }',
    either: 'Note | { title: string }',
    any: 'unknown',
    data: 'bytes',
  };
  const members = Object.entries(types).map(
    ([name, type]) => `${name}(value: ${type}) ${name}FromMain() -> ${type}`,
  );
  const { Post } = register(`structure Note { body: string tags?: string[] }
    [RendererAPI] [Validator=Own] [ContextBridge] interface Post { ${members.join(' ')} }`);
  let held;
  Post.setImplementation(
    Object.fromEntries(
      Object.keys(types).flatMap((name) => [
        [name, (value) => void (held = value)],
        [`${name}FromMain`, () => held],
      ]),
    ),
  );
  const show = (value) =>
    JSON.stringify(value, (_, part) => {
      if (typeof part === 'string' && part.length > 99) return `${part.length} characters`;
      return part?.[Symbol.iterator] && part[Symbol.toStringTag]
        ? { [part[Symbol.toStringTag]]: [...part] }
        : part;
    });
  const win = await open('app://main/?body=<script src="/stage/vue"></script>');
  const evaluate = require('node:vm').runInThisContext;
  const refusal = ({ code, message }) => message.replace(/^Post\.\w+: /, code ? `${code}: ` : '');
  stage.toMain = async (name, make, api = "kit.connect('Test')") => {
    const error = await run(win, `(kit) => kit.outcome(() => ${api}.Post.${name}((${make})(kit)))`);
    return error ? refusal(error) : show(held);
  };
  stage.toPage = async (name, make) => {
    held = evaluate(`(${make})`)(require('vue'));
    const got = await run(
      win,
      `(kit) => kit.outcome(async () => (${show})(await kit.connect('Test').Post.${name}FromMain()))`,
    );
    return got.isError ? refusal(got) : got;
  };
}

async function sendEach(inMain, way, cases, ...rest) {
  const arrived = await inMain(
    async (stage, way, cases, rest) => {
      const arrived = [];
      for (const [name, make] of cases) arrived.push(await stage[way](name, make, ...rest));
      return arrived;
    },
    way,
    cases.map(([name, make]) => [name, `${make}`]),
    rest,
  );
  expect(arrived, way).toEqual(cases.map(([, , expected]) => expected));
}

test("Vue's proxies cross at any size and in any place, and an ArrayBuffer is bytes", async ({
  inMain,
}) => {
  await inMain(setUpPost);
  const cases = [
    ['note', ({ reactive }) => reactive({ body: 'a', tags: ['b'] }), '{"body":"a","tags":["b"]}'],
    [
      'note',
      ({ reactive }) => reactive({ body: 'x'.repeat(65_537) }),
      '{"body":"65537 characters"}',
    ],
    [
      'note',
      ({ reactive, readonly }) => readonly(reactive({ body: 'x'.repeat(2e6) })),
      '{"body":"2000000 characters"}',
    ],
    ['notes', ({ readonly }) => readonly([{ body: 'a' }]), '[{"body":"a"}]'],
    ['table', ({ reactive }) => reactive({ k: { body: 'a' } }), '{"k":{"body":"a"}}'],
    ['either', ({ reactive }) => reactive({ title: 'a' }), '{"title":"a"}'],
    [
      'any',
      ({ reactive }) => [reactive({ body: 'x'.repeat(65_537), at: new Date(0) })],
      '[{"body":"65537 characters","at":"1970-01-01T00:00:00.000Z"}]',
    ],
    [
      'any',
      ({ reactive }) => reactive(new Map([[{ k: 1 }, [{ v: 2 }]]])),
      '{"Map":[[{"k":1},[{"v":2}]]]}',
    ],
    ['any', ({ readonly }) => readonly({ set: new Set([{ v: 1 }]) }), '{"set":{"Set":[{"v":1}]}}'],
    [
      'any',
      ({ reactive }) => new Map([[1, new Set([reactive([1])])]]),
      '{"Map":[[1,{"Set":[[1]]}]]}',
    ],
    ['any', ({ reactive }) => reactive({ data: Uint8Array.of(1) }), '{"data":{"Uint8Array":[1]}}'],
    ['data', () => Uint8Array.of(1, 2).buffer, '{"Uint8Array":[1,2]}'],
    ['data', () => new ArrayBuffer(0), '{"Uint8Array":[]}'],
    ['data', () => Uint8Array.of(1, 2, 3).subarray(1), '{"Uint8Array":[2,3]}'],
  ];
  for (const way of ['toMain', 'toPage']) await sendEach(inMain, way, cases);
});

// As text, since Playwright would compile a private field into calls of its own helpers.
const WITH_GETTER = `() => new (class extends class { #body = 'a'; get body() { return this.#body } } {
  extra = 1; get secret() { throw new Error('not declared') } })()`;

test(
  "a class's getters are read, and what cannot cross is refused with its path and type",
  { tag: '@connect' },
  async ({ inMain }) => {
    await inMain(setUpPost);
    const getters = [
      ['note', WITH_GETTER, '{"body":"a"}'],
      ['either', WITH_GETTER, '{"body":"a"}'],
      [
        'notes',
        `({ reactive }) => reactive([new (class { get body() { return 'a' } })()])`,
        '[{"body":"a"}]',
      ],
    ];
    const stuck = [
      [() => ({ file: new Blob(['x']) }), 'Blob at $.file'],
      [() => [new File(['x'], 'a')], 'File at $[0]'],
      [() => ({ a: { later: Promise.resolve() } }), 'Promise at $.a.later'],
      [() => new Map([['k', new WeakMap()]]), 'WeakMap at $.k'],
      [({ reactive }) => reactive({ seen: new WeakSet() }), 'WeakSet at $.seen'],
      [() => new Set([1, new URL('app://main/')]), 'URL at $[1]'],
      [() => ({ signal: AbortSignal.abort() }), 'AbortSignal at $.signal'],
      [() => ({ run() {} }), 'function at $.run'],
    ];
    const stuckInPage = [
      [() => ({ node: document.body }), 'HTMLBodyElement at $.node'],
      [() => new Blob(['x']), 'Blob at $'],
    ];
    await sendEach(inMain, 'toMain', [
      ...getters,
      ...[...stuck, ...stuckInPage].map(([make, what]) => [
        'any',
        make,
        `INVALID_ARGUMENT: an argument cannot be cloned (${what.replace('$', 'value')}). Pass plain data`,
      ]),
      [
        'data',
        () => new Blob(['x']),
        'INVALID_ARGUMENT: validation failed at value: expected Uint8Array, got Blob',
      ],
      [
        'note',
        () => document.body,
        'INVALID_ARGUMENT: validation failed at value: expected object, got HTMLBodyElement',
      ],
    ]);
    await sendEach(inMain, 'toPage', [
      ...getters,
      ...stuck.map(([make, what]) => [
        'any',
        make,
        `INVALID_RESULT: the value cannot be cloned (${what.replace('$', 'result')})`,
      ]),
    ]);
  },
);

test(
  'window[module] has only what contextBridge has copied',
  { tag: '@connect' },
  async ({ inMain }) => {
    await inMain(setUpPost);
    const byTheBridge = 'An object could not be cloned.';
    const refused = (what) => `an argument cannot be cloned (${what}). Pass plain data`;
    await sendEach(
      inMain,
      'toMain',
      [
        ['note', ({ reactive }) => reactive({ body: 'a' }), byTheBridge],
        ['note', WITH_GETTER, 'validation failed at value.body: expected string, got undefined'],
        ['any', () => ({ file: new Blob(['x']) }), refused('Blob at value.file')],
        ['any', () => ({ file: new File(['x'], 'a') }), refused('File at value.file')],
        ['any', () => ({ node: document.body }), refused('HTMLBodyElement at value.node')],
        ['any', () => ({ later: Promise.resolve() }), refused('Promise at value.later')],
        ['any', () => ({ seen: new WeakMap() }), byTheBridge],
        ['any', () => ({ url: new URL('app://main/') }), '{"url":{}}'],
        ['any', () => new Map([[1, new Blob(['x'])]]), '{"Map":[[1,{}]]}'],
        ['notes', () => Array(1), 'validation failed at value[0]: expected object, got undefined'],
        ['data', () => Uint8Array.of(1).buffer, '{"Uint8Array":[1]}'],
      ],
      'window.Test',
    );
  },
);

test('bytes are captured when they are sent: alone, in a burst and at 8 MB', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Pipe } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Pipe {
      put(data: bytes) pour(size: number, count: number) [Sync] pourNow(size: number, count: number)
      take(size: number) -> bytes takeSpoiled(size: number) -> bytes
      [Stream] flow(size: number, count: number) -> bytes [Event] drop(data: bytes) }`);
    const [toMain, shared] = [[], new Map()];
    const pour = (size, count) => {
      const data = new Uint8Array(size);
      for (let n = 1; n <= count; n++) dispatcher.dispatchDrop(data.fill(n));
      data.fill(0);
    };
    const dispatcher = Pipe.setImplementation({
      put: (data) => void toMain.push(data.at(-1)),
      pour,
      pourNow: pour,
      take(size) {
        if (!shared.has(size)) shared.set(size, new Uint8Array(size));
        const data = shared.get(size);
        return data.fill(data[0] + 1);
      },
      takeSpoiled(size) {
        const data = new Uint8Array(size).fill(1);
        queueMicrotask(() => data.fill(0));
        return data;
      },
      *flow(size, count) {
        const data = new Uint8Array(size);
        for (let n = 1; n <= count; n++) yield data.fill(n);
        data.fill(0);
      },
    });
    const win = await open();
    await run(
      win,
      ({ connect }) => void connect('Test').Pipe.onDrop((data) => window.drops.push(data.at(-1))),
    );
    const result = [];
    for (const [size, count] of [
      [1, 1],
      [1000, 40],
      [8e6, 2],
    ]) {
      await run(win, () => void (window.drops = []));
      // From a timer, Electron 33 runs a pending microtask in the middle of a send.
      await new Promise((resolve) =>
        setTimeout(() => {
          const data = new Uint8Array(size).fill(1);
          queueMicrotask(() => resolve(data.fill(0)));
          dispatcher.dispatchDrop(data);
        }),
      );
      const inPage = await run(
        win,
        async ({ connect, until }, size, count) => {
          const { Pipe } = connect('Test');
          const drops = async (count) =>
            until(() => window.drops.length >= count).then(() => window.drops.splice(0));
          const beforeMicrotask = [...(await drops(1)), (await Pipe.takeSpoiled(size)).at(-1)];
          const data = new Uint8Array(size);
          const puts = Array.from({ length: count }, (_, at) =>
            Pipe.put(at % 2 ? data.fill(at + 1).buffer : data.fill(at + 1)),
          );
          data.fill(0);
          await Promise.all(puts);
          const events = await Pipe.pour(size, count).then(() => drops(count));
          Pipe.pourNow(size, count);
          const syncEvents = await drops(count);
          const results = (await Promise.all(puts.map(() => Pipe.take(size)))).map((each) =>
            each.at(-1),
          );
          const items = [];
          for await (const item of Pipe.flow(size, count)) items.push(item.at(-1));
          return { beforeMicrotask, events, syncEvents, results, items };
        },
        size,
        count,
      );
      result.push({ ...inPage, toMain: toMain.splice(0) });
    }
    return result;
  });
  expect(result).toEqual(
    [1, 40, 2].map((length) => {
      const all = Array.from({ length }, (_, at) => at + 1);
      return {
        beforeMicrotask: [1, 1],
        events: all,
        syncEvents: all,
        results: all,
        items: all,
        toMain: all,
      };
    }),
  );
});

test(
  'a refusal reads as in the last release, to the page and to onRefused',
  { tag: ['@connect', '@main'] },
  async ({ inMain, inReleasedMain, release }) => {
    const refuseAll = async (stage, pageScript) => {
      const { register, open, run } = stage;
      stage.pageScript = pageScript ?? stage.pageScript;
      const types = {
        list: 'number[]',
        gaps: 'number[][]',
        mark: 'Mark',
        marks: '{ string -> Mark[] }',
        nested: 'Outer',
        plain: 'string | 5 | number[]',
        mode: 'Mode',
        modes: '{ mode?: Mode other: Mode? }',
        name: 'Name',
        count: 'Count',
        named: 'Name | Count',
        stamp: '{ at: date data: bytes }',
      };
      const refusals = [];
      const { Desk } = register(
        `enum Mode { Light Dark }
      subtype Name = string(minLength: 2 maxLength: 4 startsWith: "a")
      subtype Count = number(integer: true minValue: 0)
      union Mark = { kind: "dot" at: Count } | { kind: "ring" name: Name }
      union Inner = { a: number } | { b: string }
      union Outer = { items: Inner[] } | Mark | null
      [RendererAPI] [Validator=Own] [ContextBridge] interface Desk {
        ${Object.entries(types)
          .map(([name, type]) => `${name}(first: boolean, value: ${type})`)
          .join('\n')} }`,
        { onRefused: (refusal) => refusals.push(refusal) },
      );
      Desk.setImplementation(
        Object.fromEntries(Object.keys(types).map((name) => [name, () => {}])),
      );
      const errors = await run(await open(), async ({ connect, outcome }) => {
        const holed = (...items) => Object.assign(items, { length: items.length + 1 });
        const wrong = {
          list: [holed(1), [1, undefined], [NaN], {}, undefined, null, new Set(), 'x'],
          gaps: [[[1], holed()], holed([1])],
          mark: [
            { kind: 'blob' },
            {},
            { kind: 1 },
            { kind: 'dot' },
            { kind: 'dot', at: -1 },
            [],
            5,
          ],
          marks: [{ 'a b': [{ kind: 'ring', name: 'b1' }] }, { a: [null] }, new Map()],
          nested: [
            { items: [{ a: 1 }, { b: 2 }] },
            { items: [5] },
            { items: holed() },
            { kind: 'dot', at: 0.5 },
            {},
            'x',
          ],
          plain: [6, true, [1, 'x'], {}],
          mode: ['light', 0, undefined],
          modes: [{ mode: null }, { other: 'Dim' }],
          name: ['a', 'abcde', 'bb', 5, 1n],
          count: [1.5, -1, Infinity, '1'],
          named: ['b', -1, false],
          stamp: [{ at: new Date(NaN) }, { at: 5 }, { at: new Date(), data: new Uint16Array(1) }],
        };
        const errors = [];
        for (const [name, values] of Object.entries(wrong))
          for (const value of values)
            errors.push(await outcome(() => connect('Test').Desk[name](true, value)));
        return [...errors, await outcome(() => connect('Test').Desk.list('two', 'faults'))];
      });
      return { errors, refusals };
    };
    const [now, released] = await Promise.all([
      inMain(refuseAll),
      inReleasedMain(refuseAll, release.page),
    ]);
    expect(released.refusals).toHaveLength(released.errors.length);
    expect(now).toEqual(released);
  },
);
