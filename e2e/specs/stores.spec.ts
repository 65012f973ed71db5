import { expect, test } from '../stage/fixture.js';

test('windows opened during a run of updates, or on a slow initial state, end on the same state', async ({
  inMain,
}) => {
  const { states, expected } = await inMain(async ({ register, open, run, pause }) => {
    const { Table } = register(`structure Row { id: number text: string }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Table { [Store] rows() -> Row[] sync() }`);
    const initial = Promise.withResolvers();
    const dispatcher = Table.setImplementation({
      getInitialRowsState: () => initial.promise,
      sync() {},
    });
    const follow = async () => {
      const win = await open();
      await run(win, ({ createHooks, React, createRoot, until }) => {
        const { useRowsStore } = createHooks('Test');
        createRoot(document.body).render(
          React.createElement(() => JSON.stringify(useRowsStore().result ?? 'loading')),
        );
        return until(() => document.body.textContent);
      });
      return win;
    };
    const windows = [await follow()];
    const rows = [];
    let isRunning = true;
    const updates = (async () => {
      for (let id = 0; isRunning; id++) {
        rows.splice(id % 7, id % 3 === 0 ? 2 : 0, { id, text: '' });
        // Or a slow machine would make the list longer, and so itself slower.
        rows.splice(20);
        rows[id % rows.length].text += '+';
        dispatcher.updateRowsStore(rows);
        await pause(1);
      }
    })();
    for (let count = 0; count < 3; count++) windows.push(await follow());
    isRunning = false;
    await updates;
    initial.resolve([{ id: -1, text: 'stale' }]);
    const read = async ({ connect, pause }) => {
      await connect('Test').Table.sync();
      await pause(0);
      return document.body.textContent;
    };
    return {
      states: await Promise.all(windows.map((win) => run(win, read))),
      expected: JSON.stringify(rows),
    };
  });
  expect(states).toEqual(Array(4).fill(expected));
});

test('an update carries only what changed, and the rest keeps its identity', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Table } = register(`[RendererAPI] [Validator=Own] [ContextBridge]
      interface Table { [Store] rows() -> { id: number text: string }[] edit() }`);
    const rows = Array.from({ length: 1000 }, (_, id) => ({ id, text: 'old' }));
    const dispatcher = Table.setImplementation({
      getInitialRowsState: () => [],
      edit() {
        rows[500].text = 'new';
        rows.shift();
        dispatcher.updateRowsStore(rows);
      },
    });
    dispatcher.updateRowsStore(rows);
    return run(await open('app://main/', { preload: 'hostile' }), async ({ connect }) => {
      const { Table } = connect('Test');
      const before = await Table.rows.getState();
      const bytesBefore = window.raw.heard().length;
      const [after] = await Promise.all([
        new Promise((resolve) => Table.rows.onStateChange(resolve)),
        Table.edit(),
      ]);
      return {
        fresh: after.filter((row) => !before.includes(row)),
        length: after.length,
        bytes: window.raw.heard().length - bytesBefore,
      };
    });
  });
  expect(result).toMatchObject({ fresh: [{ id: 500, text: 'new' }], length: 999 });
  expect(result.bytes).toBeLessThan(400);
});

test('shared parts, depth, dates and cycles arrive, whatever the page does to them', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Odd } = register(`structure Item { tags: string[] }
      union View = { selected: Item? items: Item[] } | { error: string }
      structure Link { n: number next?: Link }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Odd {
        [Store] view() -> View
        [Store] chain() -> Link
        [Store] file() -> { at: date data: bytes n: number }
        [Store] ring() -> unknown
        advance(n: number)
      }`);
    const unused = () => {};
    const advance = (n) => {
      const a = { tags: [`${n}`] };
      const ring = { n };
      dispatcher.updateViewStore({ selected: a, items: [a] });
      dispatcher.updateChainStore(
        Array.from({ length: 450 }).reduce((next) => ({ n: 0, next }), { n }),
      );
      dispatcher.updateFileStore({ at: new Date(5), data: Uint8Array.of(5), n });
      dispatcher.updateRingStore(Object.assign(ring, { self: ring }));
    };
    const dispatcher = Odd.setImplementation({
      getInitialViewState: unused,
      getInitialChainState: unused,
      getInitialFileState: unused,
      getInitialRingState: unused,
      advance,
    });
    advance(1);
    return run(await open(), async ({ connect, until }) => {
      const { Odd } = connect('Test');
      const shown = {};
      for (const name of ['view', 'chain', 'file', 'ring'])
        Odd[name].subscribe((state) => (shown[name] = state));
      await until(() => Object.keys(shown).length === 4);
      shown.file.at.setTime(0);
      shown.file.data[0] = 0;
      await Odd.advance(2);
      const end = (link) => (link.next ? end(link.next) : link);
      const { view, chain, file, ring } = shown;
      return {
        view,
        deepest: end(chain).n,
        file: [+file.at, ...file.data, file.n],
        ring: [ring.n, ring.self === ring],
      };
    });
  });
  expect(result).toEqual({
    view: { selected: { tags: ['2'] }, items: [{ tags: ['2'] }] },
    deepest: 2,
    file: [5, 5, 2],
    ring: [2, true],
  });
});

test('edits, sync reads, optimistic changes and a hidden Activity', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Log } = register(`[RendererAPI] [Validator=Own] [ContextBridge]
      interface Log { [Store] rows() -> { id: number }[] append(ids: number[]) }`);
    const dispatcher = Log.setImplementation({
      getInitialRowsState: () => [],
      append(ids) {
        for (const id of ids) {
          if (id < 0) throw new Error('refused');
          dispatcher.editRowsStore((rows) => rows.push({ id }) && rows.shift());
        }
      },
    });
    dispatcher.updateRowsStore(Array.from({ length: 100 }, (_, id) => ({ id })));
    return run(await open(), async ({ connect, React, createRoot, useStore, until, pause }) => {
      const { Log } = connect('Test');
      const lastId = (rows) => rows.at(-1).id;
      const before = await Log.rows.getState();
      const heard = [];
      const stop = Log.rows.onStateChange((rows) => heard.push(lastId(rows)));

      const appended = Log.append([101, 102, 103]);
      const after = Log.rows.getStateSync();
      await appended;
      const duringRead = heard.splice(0);

      let fromListener;
      const once = Log.rows.onStateChange(() => {
        once();
        void Log.append([105, 106, 107]);
        fromListener = lastId(Log.rows.getStateSync());
      });
      await Log.append([104]);
      await Log.append([]);
      const insideListener = heard.splice(0);

      const refused = Log.rows.optimistic((rows) => [...rows, { id: -1 }], Log.append([-1]));
      const atOnce = [...heard];
      await refused.catch(() => {});
      stop();

      const root = createRoot(document.body);
      const Form = () => {
        const { result } = useStore(Log.rows, lastId);
        return result ? React.createElement('input', { placeholder: result }) : 'loading';
      };
      const show = (mode) =>
        root.render(React.createElement(React.Activity, { mode }, React.createElement(Form)));
      const input = () => document.querySelector('input');
      show('visible');
      await until(input);
      input().value = 'typed';
      show('hidden');
      await until(() => input().style.display === 'none');
      await pause(0);
      await Log.append([108]);
      show('visible');
      await until(() => input()?.placeholder === '108');

      return {
        fresh: after.filter((row) => !before.includes(row)).map(({ id }) => id),
        duringRead,
        fromListener,
        insideListener,
        optimistic: [atOnce, heard],
        form: input().value,
      };
    });
  });
  expect(result).toEqual({
    fresh: [101, 102, 103],
    duringRead: [101, 102, 103],
    fromListener: 107,
    insideListener: [104, 105, 106, 107],
    optimistic: [[-1], [-1, 107]],
    form: 'typed',
  });
});

// The bridge's own copy does not go this deep.
test('a new part that is 980 levels deep arrives @connect', async ({ inMain }) => {
  const depths = await inMain(async ({ register, open, run }) => {
    const { Deep } = register(`structure Link { next?: Link }
      [RendererAPI] [Validator=Own] [ContextBridge]
      interface Deep { [Store] it() -> { padding: string typed?: Link loose?: unknown } grow() }`);
    // With this, a patch is smaller than the whole state.
    const first = { padding: 'x'.repeat(100_000) };
    const chain = Array.from({ length: 980 }).reduce((next) => ({ next }), {});
    const dispatcher = Deep.setImplementation({
      getInitialItState: () => first,
      grow() {
        dispatcher.updateItStore({ ...first, typed: chain });
        dispatcher.editItStore((draft) => (draft.loose = chain));
      },
    });
    return run(await open(), async ({ connect }) => {
      const { Deep } = connect('Test');
      const depthOf = (link) => (link?.next ? 1 + depthOf(link.next) : 0);
      const depths = [];
      await Deep.it.getState();
      Deep.it.onStateChange(({ typed, loose }) => depths.push([typed, loose].map(depthOf)));
      await Deep.grow();
      return depths;
    });
  });
  expect(depths).toEqual([
    [980, 0],
    [980, 980],
  ]);
});

test('an edit transforms only what it writes, and a moved row keeps its identity @main', async ({
  inMain,
}) => {
  const result = await inMain(async ({ register, open, run }) => {
    const cents = { safeParse: (n) => ({ success: typeof n === 'number', data: n * 100 }) };
    const { Shop } = register(
      `zod_reference Cents { import = "./rules" type = "Cents" schema = "cents" }
      [RendererAPI] [Validator=Own] [ContextBridge] interface Shop {
        [Store] it() -> { pair: [Cents, string] prices: Cents[] a: { price: Cents }[] b: { price: Cents }[] }
        sell()
        page(query: { size: number = 20 } | { cursor?: string }) -> unknown
      }`,
      { references: { cents } },
    );
    const first = { pair: [1, 'a'], prices: [1], a: [{ price: 2 }], b: [] };
    const dispatcher = Shop.setImplementation({
      getInitialItState: () => first,
      sell() {
        dispatcher.updateItStore(first);
        dispatcher.editItStore((state) => {
          state.pair[1] = 'b';
          state.prices.push(100);
          state.b.push(state.a.pop());
        });
      },
      page: (query) => query,
    });
    return run(await open(), async ({ connect }) => {
      const { Shop } = connect('Test');
      const before = await Shop.it.getState();
      await Shop.sell();
      const state = await Shop.it.getState();
      return { state, isSameRow: state.b[0] === before.a[0], query: await Shop.page({}) };
    });
  });
  expect(result).toEqual({
    state: { pair: [100, 'b'], prices: [100, 10_000], a: [], b: [{ price: 200 }] },
    isSameRow: true,
    query: { size: 20 },
  });
});

test('a change that main takes stays over an earlier one that is pending', async ({ inMain }) => {
  const result = await inMain(async ({ register, open, run }) => {
    const { Form } = register(`[RendererAPI] [Validator=Own] [ContextBridge] interface Form {
      [Store] it() -> { tags: { string -> number } rows: { id: number text: string }[] }
      save(text: string)
    }`);
    const stateOf = (text) => ({ tags: {}, rows: [{ id: 1, text }] });
    const dispatcher = Form.setImplementation({
      getInitialItState: () => stateOf(''),
      save: (text) => dispatcher.updateItStore(stateOf(text)),
    });
    return run(await open(), async ({ connect }) => {
      const { Form } = connect('Test');
      await Form.it.getState();
      const texts = new Set();
      const typed = (rows, text) => rows.map((row) => (row.id === 1 ? { ...row, text } : row));
      void Form.it.optimistic(
        ({ rows }) => ({ tags: { x: 1 }, rows: [...typed(rows, 'a'), { id: 2, text: '' }] }),
        new Promise(() => {}),
      );
      Form.it.onStateChange(({ rows }) => texts.add(rows[0].text));
      await Form.it.optimistic(
        ({ rows }) => ({ tags: {}, rows: typed(rows, 'ab') }),
        Form.save('ab'),
      );
      const { tags, rows } = await Form.it.getState();
      return { texts: [...texts], keys: Object.keys(tags), rows };
    });
  });
  expect(result).toEqual({
    texts: ['ab'],
    keys: [],
    rows: [
      { id: 1, text: 'ab' },
      { id: 2, text: '' },
    ],
  });
});
