import { registerSchema, type RendererApi } from 'eipc/main';
import { ipcMain, type WebContents } from 'electron';
import * as peer from 'peer/main';
import { bytesOf, rowsOf, type Contender, type Row } from './loads.js';

interface Ticker {
  dispatchTick(index: number): void;
}

const methods = {
  add: (a: number, b: number): number => a + b,
  putRows: (rows: Row[]): number => rows.length,
  getRows: (count: number): Row[] => rowsOf(count),
  putBytes: (data: Uint8Array): number => data.length,
  getBytes: (count: number): Uint8Array => bytesOf(count),
  getInitialTableState: (): Row[] => [],
};

/** Serves the same methods in all three ways. Events go to the first window, stores to all. */
export function serve(windows: WebContents[]): Record<Contender, (rows: Row[]) => void> {
  const [first] = windows as [WebContents];
  const burstWith = (send: (index: number) => void) => (count: number) => {
    for (let index = 0; index < count; index++) send(index);
  };

  const byHand = { ...methods, burst: burstWith((index) => first.send('tick', index)) };
  for (const [name, method] of Object.entries(byHand)) {
    ipcMain.handle(name, (_event, ...args) => (method as (...args: unknown[]) => unknown)(...args));
  }

  const implement = (loads: RendererApi<never, Ticker>): void => {
    const ticker: Ticker = loads.for(first).setImplementation({
      ...methods,
      burst: burstWith((index) => ticker.dispatchTick(index)),
    } as never);
  };
  implement(peer.Loads);
  const peerTables = windows.map((contents) =>
    peer.Shared.for(contents).setImplementation(methods),
  );

  // The default maxBytes would refuse the bytes load at ten times its size.
  const options = { limits: { maxBytes: 128 * 1024 * 1024 } };
  const { Loads, Shared, Extras } = registerSchema('../../e2e/bench/schema', options);
  implement(Loads);
  const table = Shared.setImplementation(methods);
  Extras.setImplementation({
    ...methods,
    async *items(count) {
      for (let index = 0; index < count; index++) yield index;
    },
  });

  return {
    hand: (rows) => windows.forEach((contents) => contents.send('table', rows)),
    peer: (rows) => peerTables.forEach((dispatcher) => dispatcher.updateTableStore(rows)),
    eipc: (rows) => table.updateTableStore(rows),
  };
}
