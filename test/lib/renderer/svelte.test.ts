// @vitest-environment happy-dom
import { open, register, settle, TAGS } from '../../support/app.js';
import { useStore } from 'eipc/svelte';
import { runInThisContext } from 'node:vm';
import { build } from 'esbuild';
import { compile } from 'svelte/compiler';
import { derived, get } from 'svelte/store';
import { expect, test } from 'vitest';
import { filesOf } from '../../support/manual.js';

/** Bundles a component with Svelte's browser runtime, and gives what mounts it. */
async function load(source, connect) {
  const component = compile(source, { name: 'App' }).js.code;
  const { outputFiles } = await build({
    stdin: {
      contents: `${component}
        import { mount, unmount } from 'svelte';
        export function show(target) {
          const app = mount(App, { target });
          return () => unmount(app);
        }`,
      resolveDir: process.cwd(),
    },
    bundle: true,
    write: false,
    format: 'cjs',
    external: ['eipc/renderer', 'eipc/svelte'],
  });
  const module = { exports: {} };
  const wrapped = `(module, require) => { ${outputFiles[0].text} }`;
  runInThisContext(wrapped)(module, () => ({ connect, useStore }));
  return module.exports.show;
}

test("the manual's component follows a store, and takes back a refused write", async () => {
  const dispatcher = register(`subtype Name = string(maxLength: 3)
    ${TAGS} interface Todo { [Store] list() -> { title: Name } rename(title: Name) }`).Todo.setImplementation(
    {
      getInitialListState: () => ({ title: 'a' }),
      rename: (title) => dispatcher.updateListStore({ title }),
    },
  );
  const page = open();
  const show = await load(filesOf('docs/stores.md')['Title.svelte'], () => page.connect('Test'));
  const hide = show(document.body);
  await settle();
  const input = document.querySelector('input');
  const shown = [input.value];
  const type = (text) => {
    input.value = text;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  };
  for (const act of [
    () => dispatcher.updateListStore({ title: 'b' }),
    () => type('bc'),
    () => type('bcde'),
  ]) {
    act();
    await settle();
    shown.push(input.value);
  }
  await hide();
  expect(shown).toEqual(['a', 'b', 'bc', 'bc']);
  expect(await page.connect('Test').Todo.list.getState()).toEqual({ title: 'bc' });
});

test('derived and get work from the start, and a selector spares updates', async () => {
  const { I } = register(`${TAGS} interface I { [Store] pair() -> [number, number] }`);
  const dispatcher = I.setImplementation({ getInitialPairState: () => [1, 1] });
  const first = useStore(open().connect('Test').I.pair, ([number]) => number);
  const seen = [];
  const stop = derived(first, (it) => [it.result ?? it.state]).subscribe((it) => seen.push(...it));
  for (const pair of [
    [1, 2],
    [3, 2],
  ]) {
    await settle();
    dispatcher.updatePairStore(pair);
  }
  await settle();
  expect([seen, get(first)]).toEqual([['loading', 1, 3], { state: 'ready', result: 3 }]);
  stop();
});
