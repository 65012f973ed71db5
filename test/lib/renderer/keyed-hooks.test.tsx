// @vitest-environment happy-dom
import { open, register, settle, TAGS } from '../../support/app.js';
import { act, cleanup, renderHook } from '@testing-library/react';
import { EipcError } from 'eipc/main';
import { createHooks, useStore } from 'eipc/react';
import { connect } from 'eipc/renderer';
import { useStore as useInSvelte } from 'eipc/svelte';
import { useStore as useInVue } from 'eipc/vue';
import { StrictMode } from 'react';
import { get } from 'svelte/store';
import { afterEach, expect, test } from 'vitest';
import { effectScope, ref, watch } from 'vue';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
afterEach(cleanup);

const { I, Missing } = connect('Test');
const { useDocStore } = createHooks('Test');
const after = (action = () => {}) => act(() => Promise.resolve(action()).then(settle));
const wordOf = ({ state, result, error }) => result ?? error?.code ?? state;

function serve() {
  const [log, deleted] = [[], new Set()];
  const dispatcher = register(
    `${TAGS} interface I { [Store] doc(id: string) -> string }`,
  ).I.setImplementation({
    getInitialDocState(id) {
      log.push(`read ${id}`);
      if (deleted.has(id)) throw new EipcError('NOT_FOUND', 'It is gone.');
      return `text of ${id}`;
    },
    watchDoc(id, { signal }) {
      log.push(`+${id}`);
      signal.onabort = () => log.push(`-${id}`);
    },
  });
  open();
  return { dispatcher, log, deleted };
}

test.each([
  ['useDocStore', useDocStore],
  ['useStore', (id) => useStore(I.doc(id))],
])("%s never shows the old key's state, and StrictMode starts one watcher", async (_, useDoc) => {
  const { log } = serve();
  const shown = new Set();
  const { rerender, unmount } = renderHook((id) => shown.add(`${id}: ${wordOf(useDoc(id))}`), {
    wrapper: StrictMode,
    initialProps: 'a',
  });
  await after();
  rerender('b');
  await after();
  unmount();
  await after();
  expect([...shown]).toEqual(['a: loading', 'a: text of a', 'b: loading', 'b: text of b']);
  expect(log.filter((line) => line.endsWith('a'))).toEqual(['read a', '+a', '-a']);
  expect(log.filter((line) => line.endsWith('b'))).toEqual(['read b', '+b', '-b']);
});

test('a key that can no longer be read is an error, until it can again', async () => {
  const { dispatcher, deleted } = serve();
  const { result } = renderHook(() => wordOf(useDocStore('a')));
  await after();
  await after(() => (deleted.add('a'), dispatcher.dropDocStore('a')));
  expect(result.current).toBe('NOT_FOUND');
  await after(() => (deleted.clear(), I.doc('a').getState()));
  expect(result.current).toBe('text of a');
});

test('a key that is no key, and an interface that is absent, are errors that render once', async () => {
  serve();
  const { result } = renderHook(() =>
    [useDocStore({}), useDocStore(undefined), useStore(() => Missing.doc('a'))].map(wordOf),
  );
  await after();
  expect(result.current).toEqual(['INVALID_ARGUMENT', 'INVALID_ARGUMENT', 'NOT_EXPOSED']);
});

test("Vue follows the key in a ref, and never shows the old key's state", async () => {
  const { log } = serve();
  const [id, scope, shown] = [ref('a'), effectScope(), []];
  scope.run(() => {
    const doc = useInVue(
      () => I.doc(id.value),
      (text) => `${id.value}: ${text}`,
    );
    watch(doc, (state) => shown.push(wordOf(state)), { flush: 'sync', immediate: true });
  });
  await settle();
  id.value = 'b';
  await settle();
  scope.stop();
  await settle();
  expect(shown).toEqual(['loading', 'a: text of a', 'loading', 'b: text of b']);
  expect(log.filter((line) => line.startsWith('-'))).toEqual(['-a', '-b']);
});

test('Svelte has a store for each key', async () => {
  const { dispatcher } = serve();
  const shown = [];
  const stop = useInSvelte(() => I.doc('a')).subscribe((state) => shown.push(wordOf(state)));
  await settle();
  dispatcher.updateDocStore('a', 'new');
  await settle();
  expect(get(useInSvelte(I.doc('b')))).toEqual({ state: 'loading' });
  stop();
  expect(shown).toEqual(['loading', 'text of a', 'new']);
});
