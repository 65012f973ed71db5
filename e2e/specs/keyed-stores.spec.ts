import { expect, test } from '../stage/fixture.js';

const DOCS = `structure Doc { title: string rows: { text: string }[] }
  [RendererAPI] [Validator=Own] [ContextBridge] interface Docs {
    [Store] doc(id: string) -> Doc
    rename(id: string, title: string)
    remove(id: string)
    watched() -> string[]
  }`;

/** Runs in main, or in a utility process. */
function serveDocs(Docs) {
  const [log, removed] = [[], new Set()];
  const docOf = (title) => ({ title, rows: [{ text: 'row' }] });
  const dispatcher = Docs.setImplementation({
    getInitialDocState(id) {
      if (removed.has(id)) throw new Error('It was removed.');
      return docOf(id);
    },
    watchDoc(id, { signal }) {
      log.push(`+${id}`);
      signal.addEventListener('abort', () => log.push(`-${id}`));
    },
    rename: (id, title) => dispatcher.updateDocStore(id, docOf(title)),
    remove: (id) => (removed.add(id), dispatcher.dropDocStore(id)),
    watched: () => log,
  });
}

/** `action` gets the stage, with `Docs` served. */
const withDocs = (inMain, action) =>
  inMain(
    `(stage) => ((${serveDocs})(stage.register(${JSON.stringify(DOCS)}).Docs), (${action})(stage))`,
  );

test('a hook follows its key, and shows when that is gone', async ({ inMain }) => {
  const result = await withDocs(inMain, async ({ open, run }) =>
    run(await open(), async ({ connect, createHooks, React, createRoot, until }) => {
      const { Docs } = connect('Test');
      const { useDocStore } = createHooks('Test');
      const shown = new Set();
      function Title({ id }) {
        const { state, result } = useDocStore(id);
        shown.add(`${id}: ${result?.title ?? state}`);
      }
      const root = createRoot(document.body);
      const show = (id) =>
        root.render(React.createElement(React.StrictMode, {}, React.createElement(Title, { id })));
      show('a');
      await until(() => shown.has('a: a'));
      show('__proto__');
      await until(() => shown.has('__proto__: __proto__'));
      await Docs.rename('a', 'unseen');
      await Docs.rename('__proto__', 'renamed');
      await until(() => shown.has('__proto__: renamed'));
      await Docs.remove('__proto__');
      await until(() => shown.has('__proto__: error'));
      return { shown: [...shown], watched: (await Docs.watched()).sort() };
    }),
  );
  expect(result.shown).toEqual([
    'a: loading',
    'a: a',
    '__proto__: loading',
    '__proto__: __proto__',
    '__proto__: renamed',
    '__proto__: error',
  ]);
  expect(result.watched).toEqual(['+__proto__', '+a', '-__proto__', '-a']);
});

test('a key has one store, with identity, optimistic changes and sync reads', async ({
  inMain,
}) => {
  const result = await withDocs(inMain, async ({ open, run }) =>
    run(await open(), async ({ connect, until }) => {
      const { Docs } = connect('Test');
      const unfollowed = Docs.doc('b').getStateSync().title;
      const states = [];
      Docs.doc('a').subscribe((state) => states.push(state));
      await until(() => states.length > 0);
      const change = (doc) => ({ ...doc, title: 'typed' });
      await Docs.doc('a').optimistic(change, Docs.rename('a', 'saved'));
      await until(() => states.at(-1).title === 'saved');
      return {
        isOne: Docs.doc('a') === Docs.docStore('a'),
        titles: [...new Set(states.map(({ title }) => title))],
        keepsRows: states[0].rows === states.at(-1).rows,
        sync: [unfollowed, Docs.doc('a').getStateSync().title],
      };
    }),
  );
  expect(result).toEqual({
    isOne: true,
    titles: ['a', 'typed', 'saved'],
    keepsRows: true,
    sync: ['b', 'saved'],
  });
});

test('a watcher lasts until the last window has left its key, or has reloaded', async ({
  inMain,
}) => {
  const logs = await withDocs(inMain, async ({ open, run, until }) => {
    const [one, other] = [await open(), await open()];
    const follow = () =>
      new Promise((resolve) => (window.leave = window.Test.Docs.doc('a').subscribe(resolve)));
    const watched = (win) => run(win, () => window.Test.Docs.watched());
    await run(one, follow);
    await run(other, follow);
    await run(one, () => window.leave());
    const afterOne = await watched(one);
    await run(other, () => void setTimeout(() => location.reload()));
    await until(async () => (await watched(one)).length > 1);
    return [afterOne, await watched(one)];
  });
  expect(logs).toEqual([['+a'], ['+a', '-a']]);
});

test('a page keeps nothing of a key that it has left', async ({ inMain }) => {
  const kept = await withDocs(inMain, async ({ open, run }) =>
    run(await open(), async ({ connect, pause }) => {
      const { Docs } = connect('Test');
      const visit = (id) =>
        new Promise((resolve) => {
          const stop = Docs.doc(id).subscribe((state) => {
            stop();
            resolve([new WeakRef(state), new WeakRef(Docs.doc(id))]);
          });
        });
      const references = [...(await visit('a')), ...(await visit('b'))];
      const countKept = () => references.filter((each) => each.deref()).length;
      // Across the bridge, each side lets go only after the other has been collected.
      for (let round = 0; round < 20 && countKept() > 0; round++) {
        await pause(20);
        window.gc();
      }
      return countKept();
    }),
  );
  expect(kept).toBe(0);
});
