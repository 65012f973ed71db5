import { Loads, Shared } from 'peer/main';
import { add, burstWith, getInitialTableState, transfers } from './methods.js';
import type { Server, Windows } from './server.js';

export function servePeer(windows: Windows): Server {
  const burst = burstWith((index) => ticker.dispatchTick(index));
  const ticker = Loads.for(windows[0].webContents).setImplementation({ ...transfers, add, burst });
  // It has no implementation for the whole app.
  const tables = windows.map(({ webContents }) =>
    Shared.for(webContents).setImplementation({ getInitialTableState }),
  );
  return { update: (rows) => tables.forEach((table) => table.updateTableStore(rows)) };
}
