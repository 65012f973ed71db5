import { registerSchema } from 'eipc/main';
import type { Row } from '../data.js';
import { add, burstWith, getInitialTableState, items, transfers } from './methods.js';
import type { Server, Windows } from './server.js';

export function serveEipc([first]: Windows): Server {
  // The default maxBytes would refuse the bytes load at ten times its size.
  const options = { limits: { maxBytes: 128 * 1024 * 1024 } };
  const { Loads, Shared, Extras } = registerSchema('../../e2e/bench/schema', options);
  const burst = burstWith((index) => ticker.dispatchTick(index));
  // For one window, so that no event goes to the idle ones.
  const ticker = Loads.for(first.webContents).setImplementation({ ...transfers, add, burst });
  Extras.setImplementation({ ...transfers, items });
  const table = Shared.setImplementation({ getInitialTableState });
  const editable = table as unknown as { editTableStore(change: (draft: Row[]) => void): void };
  return {
    update: (rows) => table.updateTableStore(rows),
    edit: (index, score) =>
      editable.editTableStore((draft) => {
        draft[index]!.score = score;
      }),
  };
}
