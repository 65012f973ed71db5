import { createZustandBridge } from '@zubridge/electron/main';
import { createStore } from 'zustand/vanilla';
import { getInitialTableState } from './methods.js';
import type { Server, Windows } from './server.js';

export function serveZubridge(windows: Windows): Server {
  const store = createStore(() => ({ rows: getInitialTableState() }));
  createZustandBridge(store).subscribe(windows.map(({ webContents }) => webContents));
  return { update: (rows) => store.setState({ rows }) };
}
