// The loads that the page times. Each checks its answers once the clock has stopped.
import type { Client, Listener } from './clients/client.js';
import { bytesOf, rowsOf, rowsWithBytesOf, textOf, type StoreLoad } from './data.js';
import type { LoadName } from './loads.js';
import { isSame } from './same.js';

export type PageLoad = Exclude<LoadName, StoreLoad>;
type Run = (client: Client, size: number) => Promise<number>;

const PAUSE_MS = 4;

async function timed(work: () => Promise<unknown>, expected: unknown): Promise<number> {
  const start = performance.now();
  const answer = await work();
  const ms = performance.now() - start;
  if (!isSame(answer, expected)) throw new Error('wrong answer');
  return ms;
}

function timeAtOnce(client: Client, length: number): Promise<number> {
  const terms = Array.from({ length }, (_, index) => index);
  const sums = terms.map((term) => term + 1);
  return timed(() => Promise.all(terms.map((term) => client.add(term, 1))), sums);
}

/** Both processes fall idle in a pause, as they do between clicks. */
async function meanAfterPauses(count: number, time: () => Promise<number>): Promise<number> {
  let total = 0;
  for (let index = 0; index < count; index++) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    total += await time();
  }
  return total / count;
}

const timeLoneCalls = (client: Client, size: number): Promise<number> =>
  meanAfterPauses(size, () => timed(() => client.add(2, 3), 5));

const listening = new Set<Client>();
let hearTick: Listener;

async function timeEvents(client: Client, size: number): Promise<number> {
  if (!listening.has(client)) {
    listening.add(client);
    await client.onTick((index) => hearTick(index));
  }
  let reply: Promise<void> | undefined;
  const hearAll = (): Promise<number> =>
    new Promise((resolve, reject) => {
      let inOrder = 0;
      hearTick = (index) => {
        if (index === inOrder) inOrder++;
        if (index === size - 1) resolve(inOrder);
      };
      reply = client.burst(size).catch(reject);
    });
  const ms = await timed(hearAll, size);
  await reply;
  return ms;
}

function timeStream(client: Client, size: number): Promise<number> {
  // By hand, a stream is one `send` for each item.
  if (!client.stream) return timeEvents(client, size);
  return timed(async () => {
    let inOrder = 0;
    await client.stream(size, (item) => {
      if (item === inOrder) inOrder++;
    });
    return inOrder;
  }, size);
}

function timeLoop(client: Client, size: number): Promise<number> {
  return timed(async () => {
    let total = 0;
    for (let index = 0; index < size; index++) total = await client.add(total, 1);
    return total;
  }, size);
}

function timePut<Value extends { length: number }>(
  value: Value,
  put: (value: Value) => Promise<number>,
): Promise<number> {
  return timed(() => put(value), value.length);
}

export const RUNS: Record<PageLoad, Run> = {
  loneFresh: timeLoneCalls,
  lone: timeLoneCalls,
  ten: (client, size) => meanAfterPauses(size, () => timeAtOnce(client, 10)),
  serial: timeLoop,
  parallel: timeAtOnce,
  events: timeEvents,
  rowsOut: (client, size) => timed(() => client.getRows(size), rowsOf(size)),
  rowsWithBytes: (client, size) =>
    timed(() => client.getRowsWithBytes(size), rowsWithBytesOf(size)),
  rowsIn: (client, size) => timePut(rowsOf(size), client.putRows),
  textOut: (client, size) => timed(() => client.getText(size), textOf(size)),
  textIn: (client, size) => timePut(textOf(size), client.putText),
  bytesOut: (client, size) => timed(() => client.getBytes(size), bytesOf(size)),
  bytesIn: (client, size) => timePut(bytesOf(size), client.putBytes),
  stream: timeStream,
};
