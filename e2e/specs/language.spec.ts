import { expect, test } from '../stage/fixture.js';

test('bounds, keyed records, extends, defaults, tuples, quoted names, bigint and enums', async ({
  inMain,
}) => {
  const { page, inMainMode, logs } = await inMain(async ({ register, open, run, logs }) => {
    const { Shop, Mode } = register(`enum Mode { Light Dark = "dark" } enum Unused { A }
      structure Base { id: bigint size: number = 5 }
      structure Item extends Base {
        "content-type": string(minLength: 1) tags: string[](maxLength: 1) = []
        counts: { Mode -> number } = {} at: [number, Mode?] icon?: bytes(maxLength: 2)
      }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Shop { put(mode: Mode = Dark, item: Item) -> [Mode, Item] save() }`);
    Shop.setImplementation({
      put: (mode, item) => [mode, { ...item, id: item.id + 1n, secret: 1 }],
      save: () => 'saved',
    });
    const page = await run(await open(), async ({ connect, outcome }) => {
      const { Shop, Mode } = connect('Test');
      const item = { id: 2n ** 70n, 'content-type': 'a', at: [1, Mode.Light] };
      const [mode, echoed] = await Shop.put(undefined, item);
      const refused = [];
      for (const change of [
        { id: 1 },
        { 'content-type': '' },
        { tags: ['a', 'b'] },
        { counts: { Dark: 1 } },
        { at: [1] },
        { icon: new ArrayBuffer(3) },
      ])
        refused.push((await outcome(() => Shop.put(Mode.Dark, { ...item, ...change }))).message);
      await Shop.save();
      await Shop.save();
      return {
        mode,
        echoed: { ...echoed, id: echoed.id === item.id + 1n },
        refused,
        enums: [connect('Test'), window.Test].map((module) => [
          Object.keys(module).sort(),
          module.Mode,
          Object.isFrozen(module.Mode),
        ]),
      };
    });
    return { page, inMainMode: Mode, logs };
  });
  expect([page.mode, page.echoed]).toEqual([
    'dark',
    { id: true, size: 5, 'content-type': 'a', tags: [], counts: {}, at: [1, 'Light'] },
  ]);
  expect(page.refused).toEqual(
    [
      '.id: expected bigint, got number',
      '["content-type"]: expected a length of at least 1',
      '.tags: expected a length of at most 1',
      '.counts.Dark: expected "Light" | "dark" as the key',
      '.at: expected a length of exactly 2',
      '.icon: expected a length of at most 2',
    ].map((reason) => `Shop.put: validation failed at item${reason}`),
  );
  expect(inMainMode).toEqual({ Light: 'Light', Dark: 'dark' });
  expect(page.enums).toEqual([['Shop'], ['Mode', 'Shop']].map((keys) => [keys, inMainMode, true]));
  expect(logs).toEqual([expect.stringContaining('Shop.save returned a value, which is dropped')]);
});

test('declared errors are checked and trimmed in both directions @connect', async ({ inMain }) => {
  const { inPage, asked } = await inMain(async ({ register, open, run, EipcError, isError }) => {
    const { Files, Form } = register(`error Missing { id: number tries: number = 1 }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Files { fail(code: string, id: unknown) }
      [MainAPI] [Validator=Own] [ContextBridge] interface Form { fail(code: string, id: unknown) }`);
    Files.setImplementation({
      fail(code, id) {
        throw new EipcError(code, 'no', { data: { id, secret: 1 } });
      },
    });
    const cases = [
      ['Missing', 7],
      ['Missing', 'x'],
      ['Other', 'x'],
    ];
    const win = await open();
    const inPage = await run(
      win,
      ({ connect, EipcError, isError }, cases) => {
        const { Files, Form } = connect('Test');
        Form.setImplementation({
          fail(code, id) {
            throw new EipcError(code, 'no', { data: { id, secret: 1 } });
          },
        });
        const describe = (error) => [isError(error, 'Missing'), error.code, error.data ?? null];
        return Promise.all(cases.map((args) => Files.fail(...args).catch(describe)));
      },
      cases,
    );
    const describe = (error) => [isError(error, 'Missing'), error.code, error.data ?? null];
    const asked = await Promise.all(
      cases.map((args) =>
        Form.for(win.webContents)
          .fail(...args)
          .catch(describe),
      ),
    );
    return { inPage, asked };
  });
  expect(inPage).toEqual([
    [true, 'Missing', { id: 7, tries: 1 }],
    [false, 'INVALID_RESULT', null],
    [false, 'Other', { id: 'x', secret: 1 }],
  ]);
  expect(asked).toEqual(inPage);
});
