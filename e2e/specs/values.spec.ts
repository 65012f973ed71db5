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
