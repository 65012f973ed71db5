// A web page is deployed apart from its app, so either may be of an earlier release.
import { expect, test } from '../stage/fixture.js';
import { FIRST_RELEASE, SECOND_RELEASE } from '../stage/release.js';

/** Runs in main. `isRenamed` says whether the app knows the interface as Shop or only as Stall. */
async function useShop(stage, { pageScript, isRenamed, otherName = 'Stall' }) {
  const { register, open, run, built } = stage;
  stage.pageScript = pageScript ?? built('page');
  const api = register(`structure Item { name: string tags?: string[] }
    [RendererAPI] [Validator=Own] [ContextBridge] ${isRenamed ? '[LegacyAlias=Stall] interface Shop' : 'interface Stall'} {
      add(item: Item) -> number [Sync] size() -> number hang()
      [Event] added(name: string) [Store] items() -> Item[] [Stream] names() -> string [Stream] ticks() -> number }
    [MainAPI] [Validator=Own] [ContextBridge] interface Till { total(prices: number[]) -> number }`);
  const [items, signals] = [[], []];
  const dispatcher = (api.Shop ?? api.Stall).setImplementation({
    add(item) {
      items.push(item);
      dispatcher.dispatchAdded(item.name);
      dispatcher.updateItemsStore([...items]);
      return items.length;
    },
    size: () => items.length,
    hang: ({ signal }) => new Promise(() => signals.push(signal)),
    getInitialItemsState: () => [],
    names: () => items.map(({ name }) => name),
    async *ticks({ signal }) {
      signals.push(signal);
      yield 1;
      await new Promise(() => {});
    },
  });
  const win = await open('app://main/?body=<script src="/stage/vue"></script>');
  const seen = await run(
    win,
    async (kit, otherName) => {
      const { connect, withOptions, isExposed, createHooks, useStore, React, createRoot, until } =
        kit;
      const interfaces = connect('Test', { legacyAliases: { Shop: 'Stall' } });
      const { Shop, [otherName]: Stall, Till, Missing } = interfaces;
      const failure = async (act) => (await kit.outcome(act)).message.replace(/^\w+\./, '');
      const [added, states] = [[], []];
      Shop.onAdded((name) => added.push(name));
      Shop.items.onStateChange((state) => states.push(state.length));
      Till.setImplementation({ total: (prices) => prices.reduce((sum, each) => sum + each) });
      const { useItemsStore } = createHooks('Test');
      const View = () =>
        `${useItemsStore().result?.length} ${useStore(Stall.items, (all) => all.at(-1)?.name).result}`;
      createRoot(document.body.appendChild(document.createElement('p'))).render(
        React.createElement(View),
      );

      const sizes = [
        await Shop.add({ name: 'tea', tags: ['hot'] }),
        await Stall.add({ name: 'jam' }),
        Shop.size(),
      ];
      await until(() => document.querySelector('p').textContent === '2 jam');
      const hurried = withOptions(Shop, { timeout: 30 });
      const drain = async (stream) => {
        while (!(await stream.next()).done);
      };
      const ended = [await failure(hurried.hang), await failure(() => drain(hurried.ticks()))];
      const names = [];
      for await (const name of Shop.names()) names.push(name);
      return {
        sizes,
        added: [...added],
        states: [...new Set(states)].filter(Boolean),
        state: [await Shop.items.getState(), Shop.itemsStore.getStateSync().length],
        names,
        ended,
        invalid: await failure(() => Shop.add({ name: 5 })),
        exposed: [Shop, Stall, Missing].map(isExposed),
      };
    },
    otherName,
  );
  Object.assign(stage, { win, signals });
  return { ...seen, total: await api.Till.for(win.webContents).total([1, 2]) };
}

const EXPECTED = {
  sizes: [1, 2, 2],
  added: ['tea', 'jam'],
  states: [1, 2],
  state: [[{ name: 'tea', tags: ['hot'] }, { name: 'jam' }], 2],
  names: ['tea', 'jam'],
  ended: ['hang: no answer within 30 ms', expect.stringMatching(/^ticks: no answer within/)],
  invalid: 'add: validation failed at item.name: expected string, got number',
  exposed: [true, true, false],
  total: 3,
};

/** Runs in main. Gives those of the paths that a page of this release finds supported. */
async function askSupports(stage, paths) {
  const { register, open, run } = stage;
  register(`structure Options { dryRun?: boolean }
    [RendererAPI] [Validator=Own] [ContextBridge] interface Files {
      remove(options: Options) [Event] removed(name: string) [Store] all() -> string[] [Stream] names() -> string }
    [RendererAPI] [Validator=Own] interface Unbridged { remove() }
    [MainAPI] [Validator=Own] [ContextBridge] interface Editor { save() }`);
  return run(
    await open('app://main/'),
    ({ connect, supports, withOptions }, paths) => {
      const { Files, Editor, Unbridged } = connect('Test');
      const supported = (api) => paths.filter((path) => supports(api, path));
      return {
        files: supported(Files),
        copy: supported(withOptions(Files, { timeout: 5 })),
        editor: supported(Editor),
        unbridged: supported(Unbridged),
        keys: Object.keys(window.Test.Files).sort(),
      };
    },
    paths,
  );
}

const MEMBERS = ['remove', 'removed', 'onRemoved', 'all', 'allStore', 'names'];
const PARTS = ['remove.options', 'remove.options.dryRun', 'removed.name'];
const LACKING = ['rename', 'toString', 'remove.options.force', 'remove.name', 'all.version', ''];
const PATHS = [...MEMBERS, ...PARTS, ...LACKING, 'save', 'setImplementation'];
const KEYS = ['all', 'allStore', 'names', 'onRemoved', 'remove'];

for (const via of ['connect', 'window']) {
  test.describe(via, () => {
    test.use({ via });

    test('this app tells a page of its arguments and fields', async ({ inMain }) => {
      expect(await inMain(askSupports, PATHS)).toEqual({
        files: [...MEMBERS, ...PARTS],
        copy: [...MEMBERS, ...PARTS],
        editor: ['save', 'setImplementation'],
        unbridged: [],
        keys: KEYS,
      });
    });
  });
}

test('a page with no bundler, or of a later release, asks window[module]', async ({ inMain }) => {
  const answers = await inMain(async ({ register, open, run }) => {
    register(`[RendererAPI] [Validator=Own] [ContextBridge] [LegacyAlias=Old] interface Files {
      remove(options: { dryRun?: boolean }) [Store] all() -> string[] [NotImplemented] rename() }`);
    return run(await open('app://main/'), () =>
      [window.Test.Files, window.Test.Old].map((api) =>
        ['remove.options.dryRun', 'all', 'allStore', 'rename', 5, null].filter(
          api[Symbol.for('eipc.supports')],
        ),
      ),
    );
  });
  expect(answers).toEqual([
    ['remove.options.dryRun', 'all', 'allStore'],
    ['remove.options.dryRun', 'all'],
  ]);
});

for (const [releaseCommit, link] of [
  [FIRST_RELEASE, '__eipc'],
  [SECOND_RELEASE, '__eipc2'],
]) {
  test.describe(releaseCommit, () => {
    test.use({ releaseCommit });

    test('a page of that release works in this app', async ({ inMain, release }) => {
      expect(await inMain(useShop, { pageScript: release.page, isRenamed: true })).toEqual(
        EXPECTED,
      );
      expect(await inMain(({ signals }) => signals.map(({ aborted }) => aborted))).toEqual([
        true,
        true,
      ]);
    });

    test('an app of that release tells only of its members', async ({ inReleasedMain }) => {
      expect(await inReleasedMain(askSupports, PATHS)).toEqual({
        files: MEMBERS,
        copy: MEMBERS,
        editor: ['setImplementation'],
        unbridged: [],
        keys: KEYS,
      });
    });

    for (const isRenamed of [true, false]) {
      test(`this page works in an app of that release, ${isRenamed ? 'after' : 'before'} a renaming`, async ({
        inReleasedMain,
      }) => {
        // The first release puts no alias on window[module], so there an interface has only its own name.
        const otherName = isRenamed ? 'Shop' : 'Stall';
        expect(await inReleasedMain(useShop, { isRenamed, otherName })).toEqual(EXPECTED);
        const rest = await inReleasedMain(({ run, win }) =>
          run(win, async ({ connect, reactive, withOptions, outcome }) => {
            const { Shop } = connect('Test', { legacyAliases: { Shop: 'Stall' } });
            const { hang } = withOptions(Shop, { signal: AbortSignal.timeout(10) });
            return {
              links: Object.keys(window).filter((key) => key.startsWith('__eipc')),
              size: await Shop.add(reactive({ name: 'egg', tags: [] })),
              aborted: (await outcome(hang)).code,
            };
          }),
        );
        expect(rest).toEqual({ links: [link], size: 3, aborted: 'CANCELLED' });
      });
    }
  });
}
