import assert from 'node:assert/strict';
import { useStore, type StoreState } from 'eipc/react';
import { Window } from 'happy-dom';
import { act, createElement } from 'react';
import { createRoot } from 'react-dom/client';

const window = new Window();
Object.assign(globalThis, { window, IS_REACT_ACT_ENVIRONMENT: true });

const fake = {
  getState: async () => ['a'],
  getStateSync: () => ['a'],
  onStateChange: () => () => {},
};

let shown: [StoreState<string[]>, StoreState<number>] | undefined;
function View() {
  shown = [useStore(fake), useStore(fake, (all) => all.length)];
  return null;
}

const root = createRoot(window.document.createElement('div') as unknown as Element);
await act(async () => root.render(createElement(View)));
assert.deepEqual(shown, [
  { state: 'ready', result: ['a'] },
  { state: 'ready', result: 1 },
]);
await act(async () => root.unmount());
await window.happyDOM.close();

export const failed: StoreState<number> = { state: 'error', error: new Error('failed') };
export const aborted: StoreState<number> = { state: 'error', error: new DOMException('aborted') };
