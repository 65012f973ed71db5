import { registerSchema } from 'eipc/main';
import { ipcMain, type WebContents } from 'electron';
import { Loads as PeerLoads } from 'peer/main';
import { bytesOf, rowsOf, type Contender, type Row } from './loads.js';

export interface Dispatcher {
  dispatchTick(index: number): void;
  updateTableStore(rows: Row[]): void;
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

  const peers: Dispatcher[] = windows.map((contents) =>
    PeerLoads.for(contents).setImplementation({
      ...methods,
      burst: burstWith((index) => peers[0]!.dispatchTick(index)),
    }),
  );

  // The default maxBytes would refuse the bytes load at ten times its size.
  const options = { limits: { maxBytes: 128 * 1024 * 1024 } };
  const { Loads, Extras } = registerSchema('../../e2e/bench/schema', options);
  const own: Dispatcher = Loads.setImplementation({
    ...methods,
    burst: burstWith((index) => own.dispatchTick(index)),
  });
  Extras.setImplementation({
    ...methods,
    async *items(count) {
      for (let index = 0; index < count; index++) yield index;
    },
  });

  return {
    hand: (rows) => windows.forEach((contents) => contents.send('table', rows)),
    peer: (rows) => peers.forEach((dispatcher) => dispatcher.updateTableStore(rows)),
    eipc: (rows) => own.updateTableStore(rows),
  };
}
