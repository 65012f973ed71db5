// Nothing here imports eipc/testing, so this is Node as a prerender has it.
import { connect } from 'eipc/renderer';
import { useStore } from 'eipc/svelte';
import { get } from 'svelte/store';
import { expect, test } from 'vitest';

test('on a server, a store has no state, and only a call fails', () => {
  const { Todo } = connect('MyApp');
  expect([get(Todo.list), get(useStore(Todo.list))]).toEqual([undefined, { state: 'loading' }]);
  expect(() => Todo.rename('a')).toThrow('not exposed');
});
