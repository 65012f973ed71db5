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
