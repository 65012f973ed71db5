// @vitest-environment happy-dom
import { open, register, settle, TAGS } from '../../support/app.js';
import { act, cleanup, render, renderHook } from '@testing-library/react';
import { createHooks, useStore } from 'eipc/react';
import { connect, withOptions } from 'eipc/renderer';
import { Activity, memo, StrictMode } from 'react';
import { afterEach, expect, test, vi } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
afterEach(cleanup);

const SCHEMA = `${TAGS} interface I { [Store] rows() -> { text: string }[] }`;
const { I } = connect('Test');
const { useRowsStore } = createHooks('Test');
const rows = (...texts) => texts.map((text) => ({ text }));
const after = (action = () => {}) =>
  act(async () => {
    await action();
    await settle();
  });

test('StrictMode and several components make one read', async () => {
  const getInitialRowsState = vi.fn(() => rows('a'));
  register(SCHEMA).I.setImplementation({ getInitialRowsState });
  open();
  const { result } = renderHook(() => [useRowsStore(), useStore(withOptions(I, {}).rows)], {
    wrapper: StrictMode,
  });
  expect(result.current).toEqual(Array(2).fill({ state: 'loading' }));
  await after();
  expect(result.current).toEqual(Array(2).fill({ state: 'ready', result: rows('a') }));
  expect(getInitialRowsState).toHaveBeenCalledOnce();
});

test('selectors and memo skip what did not change', async () => {
  const dispatcher = register(SCHEMA).I.setImplementation({
    getInitialRowsState: () => rows('a', 'b'),
  });
  open();
  const rendered = [];
  const Row = memo(({ row }) => rendered.push(row.text) && null);
  const List = () => useRowsStore().result?.map((row, index) => <Row key={index} row={row} />);
  const Count = () => rendered.push(useStore(I.rows, (all) => all.length).result) && null;
  const Fresh = () => useStore(I.rows, (all) => all.map(({ text }) => text)).result?.join();
  const { container } = render(
    <>
      <List />
      <Count />
      <Fresh />
    </>,
  );
  await after();
  rendered.length = 0;
  await after(() => dispatcher.updateRowsStore(rows('a', 'B')));
  await after(() => dispatcher.updateRowsStore(rows('A', 'B')));
  expect(rendered).toEqual(['B', 'A']);
  expect(container.textContent).toBe('A,B');
});

test('an error heals when an implementation comes', async () => {
  const main = register(SCHEMA);
  open();
  const { result } = renderHook(useRowsStore);
  await after();
  expect(result.current).toMatchObject({ state: 'error', error: { code: 'NO_IMPLEMENTATION' } });
  await after(() => main.I.setImplementation({ getInitialRowsState: () => rows('a') }));
  expect(result.current).toEqual({ state: 'ready', result: rows('a') });
});

test("an error heals when someone else's read succeeds", async () => {
  const getInitialRowsState = vi.fn(() => rows('a')).mockRejectedValueOnce(new Error('not yet'));
  register(SCHEMA).I.setImplementation({ getInitialRowsState });
  open();
  const { result } = renderHook(useRowsStore);
  await after();
  expect(result.current.error.message).toBe('not yet');
  await after(() => I.rows.getState());
  expect(result.current).toEqual({ state: 'ready', result: rows('a') });
});

test('a store that the page was not given is an error state', async () => {
  register(SCHEMA);
  open('https://other.example/');
  const { result } = renderHook(() =>
    [createHooks('Test').useRowsStore(), useStore(I.rows)].map((each) => each.error?.code),
  );
  await after();
  expect(result.current).toEqual(['NOT_EXPOSED', 'NOT_EXPOSED']);
});

test('a hook that two stores share says which', () => {
  register(`${SCHEMA} ${TAGS} interface J { [Store] rows() -> string }`);
  open();
  expect(createHooks('Test').useRowsStore).toThrow('could mean I.rowsStore or J.rowsStore');
});

test('a hidden Activity keeps its form, and catches up when shown', async () => {
  const dispatcher = register(SCHEMA).I.setImplementation({ getInitialRowsState: () => rows('a') });
  open();
  function Form() {
    const { result } = useStore(I.rows, (all) => all[0].text);
    return result ? <input placeholder={result} /> : 'loading';
  }
  const app = (mode) => (
    <Activity mode={mode}>
      <Form />
    </Activity>
  );
  const { container, rerender } = render(app('visible'), { wrapper: StrictMode });
  await after();
  container.querySelector('input').value = 'typed';
  await after(() => rerender(app('hidden')));
  await after(() => dispatcher.updateRowsStore(rows('b')));
  await after(() => rerender(app('hidden')));
  rerender(app('visible'));
  await after();
  expect(container.querySelector('input')).toMatchObject({ value: 'typed', placeholder: 'b' });
});
