// @vitest-environment happy-dom
import { open, register, settle, TAGS } from '../../support/app.js';
import { useStore } from 'eipc/vue';
import { expect, test, vi } from 'vitest';
import { computed, createApp, effectScope, h, ref, vModelText, watch, withDirectives } from 'vue';
import { serveStore } from '../../support/stores.js';

test('a selector may read refs, and the ref changes only with what it selects', async () => {
  const { store, update } = await serveStore('string[]', ['a', 'b']);
  const index = ref(0);
  const word = useStore(store, (words) => words[index.value]);
  const seen = [];
  watch(word, ({ state, result }) => seen.push(result ?? state), {
    flush: 'sync',
    immediate: true,
  });
  await settle();
  update(['a', 'B']);
  await settle();
  index.value = 1;
  expect(seen).toEqual(['loading', 'a', 'B']);
});

test('it stops following when its scope ends', async () => {
  const { store, update } = await serveStore('number', 1);
  const unsubscribe = vi.fn();
  const onStateChange = (listener) => unsubscribe.mockImplementation(store.onStateChange(listener));
  const scope = effectScope();
  const count = scope.run(() => useStore({ ...store, onStateChange }));
  await settle();
  scope.stop();
  update(2);
  await settle();
  expect(count.value).toEqual({ state: 'ready', result: 1 });
  expect(unsubscribe).toHaveBeenCalledOnce();
});

test('an error is a state, and heals', async () => {
  const { I } = register(`${TAGS} interface I { [Store] n() -> number }`);
  const count = useStore(open().connect('Test').I.n);
  const absent = useStore(open('https://other.example/').connect('Test').I.n);
  await settle();
  expect([count, absent].map(({ value }) => value.error.code)).toEqual([
    'NO_IMPLEMENTATION',
    'NOT_EXPOSED',
  ]);
  I.setImplementation({ getInitialNState: () => 1 });
  await settle();
  expect(count.value).toEqual({ state: 'ready', result: 1 });
});

test('v-model on a writable computed saves once a change, and takes back a refused one', async () => {
  const rename = vi.fn((name) => dispatcher.updateNameStore(name));
  const dispatcher = register(`subtype Name = string(maxLength: 3)
    ${TAGS} interface I { [Store] name() -> Name rename(name: Name) }`).I.setImplementation({
    getInitialNameState: () => 'a',
    rename,
  });
  const { I } = open().connect('Test');
  const container = document.createElement('div');
  const app = createApp({
    setup() {
      const stored = useStore(I.name);
      const name = computed({
        get: () => stored.value.result ?? '',
        set: (text) => I.name.optimistic(() => text, I.rename(text)).catch(() => {}),
      });
      const props = { 'onUpdate:modelValue': (text) => (name.value = text) };
      return () => withDirectives(h('input', props), [[vModelText, name.value]]);
    },
  });
  app.mount(container);
  const input = container.querySelector('input');
  const shown = [];
  await settle();
  for (const text of ['ab', 'abcd']) {
    input.value = text;
    input.dispatchEvent(new Event('input'));
    await settle();
    shown.push(input.value);
  }
  app.unmount();
  expect(shown).toEqual(['ab', 'ab']);
  expect(rename).toHaveBeenCalledOnce();
});
