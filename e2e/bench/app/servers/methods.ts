// The work behind every contender, which is next to none. Only eipc and the peer validate.
import { bytesOf, rowsOf, rowsWithBytesOf, textOf, type Row } from '../data.js';

let received: unknown;

function receive(value: { length: number }): number {
  received = value;
  return value.length;
}

/** What the page last sent, to be checked once the clock has stopped. */
export function takeReceived(): unknown {
  const value = received;
  received = undefined;
  return value;
}

/** Those of one argument, which every library can take as they are. */
export const transfers = {
  putRows: receive,
  putText: receive,
  putBytes: receive,
  getRows: rowsOf,
  getRowsWithBytes: rowsWithBytesOf,
  getText: textOf,
  getBytes: bytesOf,
};

export const add = (a: number, b: number): number => a + b;
export const getInitialTableState = (): Row[] => [];

export const burstWith =
  (send: (index: number) => void) =>
  (count: number): void => {
    for (let index = 0; index < count; index++) send(index);
  };

export async function* items(count: number): AsyncGenerator<number> {
  for (let index = 0; index < count; index++) yield index;
}
