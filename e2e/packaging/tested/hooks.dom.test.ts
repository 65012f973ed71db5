import { act, render, screen } from '@testing-library/react';
import { connect } from 'eipc/renderer';
import { createElement, StrictMode } from 'react';
import { book } from './fakes';
import { runner, startAppForEachTest } from './setting';
import { Titles } from './titles';

startAppForEachTest();

// Testing Library knows how to move Jest's fake clock, but not Vitest's.
const CLOCKS = { real: undefined, ...(runner.requireActual && { modern: false, legacy: true }) };

test.each(Object.keys(CLOCKS))('a hook follows its store, with %s timers', async (clock) => {
  if (clock !== 'real') runner.useFakeTimers({ legacyFakeTimers: CLOCKS[clock] });
  render(createElement(StrictMode, null, createElement(Titles)));
  expect(screen.getByRole('paragraph').textContent).toBe('loading');
  await screen.findByText('Has');
  await act(() => connect('Library').Books.save(book('Emma')));
  expect(screen.getByRole('paragraph').textContent).toBe('Has Emma');
});
