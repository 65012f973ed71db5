// @vitest-environment happy-dom
// What the guide says a migrated app's unit tests need.
import path from 'node:path';
import { cleanup, renderHook, waitFor } from '@testing-library/react';
import { afterEach, expect, test, vi } from 'vitest';

const app = path.join(import.meta.dirname, '../../../e2e/migration/app');
const shim = (side) => import(path.join(app, 'ipc', side, 'Player.ts'));

afterEach(() => {
  cleanup();
  vi.unstubAllGlobals();
  vi.resetModules();
});

test('fakes on window are found, without eipc/testing', async () => {
  vi.stubGlobal('Player', { Deck: { format: () => 'fake' } });
  const { Deck, Hidden, Kind } = await shim('renderer');
  expect([Deck.format(), Hidden, Kind.Closed]).toEqual(['fake', undefined, 'closed']);
});

test('with eipc/testing, shims may be imported before a page is open', async () => {
  const { closeAllPages, configureApp, openPage } = await import('eipc/testing');
  configureApp({ appPath: app, isPackaged: true });
  const { createDeck } = await import(path.join(app, 'deck.ts'));
  (await shim('browser')).Deck.setImplementation(createDeck(() => {}));
  const { useCurrentStore, useRankStore } = await shim('renderer-hooks');
  const page = openPage({ url: 'app://player/' });
  const { result, rerender, unmount } = renderHook(() => [useCurrentStore(), useRankStore()]);
  await waitFor(() =>
    expect(result.current).toEqual([{ state: 'ready', result: null }, { state: 'missing' }]),
  );
  page.navigate('https://elsewhere.example/');
  rerender();
  expect(result.current[0]).toEqual({ state: 'missing' });
  unmount();
  closeAllPages();
});
