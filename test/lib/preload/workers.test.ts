// A service worker has a preload only from Electron 35, which the end-to-end tests do not have.
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';

function loadBuiltPreload(type) {
  const ipcRenderer = {
    send: vi.fn(),
    sendSync: vi.fn(),
    invoke: vi.fn(),
    listeners: () => [],
    prependListener: vi.fn(),
    postMessage: vi.fn(),
  };
  const warn = vi.fn();
  runInNewContext(readFileSync('dist/eipc-preload.cjs', 'utf8'), {
    require: () => ({ ipcRenderer, contextBridge: {} }),
    addEventListener() {},
    process: { type, contextIsolated: true, on() {} },
    console: { warn },
    ...(type === 'renderer' && {
      MessageChannel,
      document: {},
      MutationObserver: class {
        observe() {}
      },
    }),
  });
  return { hellos: ipcRenderer.sendSync.mock.calls.length, warnings: warn.mock.calls.flat() };
}

test.each(['service-worker', 'worker'])('in a %s, the preload does not wait for main', (type) => {
  expect(loadBuiltPreload(type)).toEqual({
    hellos: 0,
    warnings: [expect.stringContaining('does nothing in a worker')],
  });
});

test('in a frame, it does', () => {
  expect(loadBuiltPreload('renderer')).toEqual({ hellos: 1, warnings: [] });
});
