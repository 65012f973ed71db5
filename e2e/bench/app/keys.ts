// Measures what the other keys of a keyed store cost an update, and what left keys leave behind.
import { registerSchema } from 'eipc/main';
import { app, type WebContents } from 'electron';
import { liveHeapBytes } from './heap.js';
import { openPage, runAndQuit, servePage } from './shell.js';

export interface KeyResults {
  keys: number;
  /** For each round, the microseconds until the page has one update: of a lone key, and of one of many. */
  updates: { lone: number[]; amongMany: number[] };
  /** The packets that a page got for those updates, which followed another key of the store. */
  bystanderPackets: number;
  visits: number;
  /** Before and after those visits. */
  heapBytes: Record<'main' | 'page', number[]>;
}

interface Dispatcher {
  updateLoneStore(id: string, state: object): void;
  updateManyStore(id: string, state: object): void;
  dropManyStore(id: string): void;
}

const KEYS = 10_000;
const UPDATES = 500;
const ROUNDS = { timed: 60, warmUp: 10 };
const VISITS = { measured: 100_000, warmUp: 10_000, atOnce: 1000 };

const SOURCE = `module Keys
validator Own = AND(origin is "app://bench" is_main_frame is true)
structure Doc { title: string count: number tags: string[] }
[RendererAPI] [Validator=Own] [ContextBridge]
interface Docs { [Store] lone(id: string) -> Doc [Store] many(id: string) -> Doc ping() }`;

const docOf = (title: string, count = 0): object => ({ title, count, tags: ['one', 'two'] });

const inPage = <Result>(page: WebContents, name: string, ...args: unknown[]): Promise<Result> =>
  page.executeJavaScript(`${name}(...${JSON.stringify(args)})`) as Promise<Result>;

async function timeUpdates(
  dispatcher: Dispatcher,
): Promise<Pick<KeyResults, 'updates' | 'bystanderPackets'>> {
  const [page, bystander] = [await openPage(), await openPage()];
  await inPage(page, 'follow', 'lone', 0, 1);
  await inPage(page, 'follow', 'many', 0, KEYS);
  await inPage(bystander, 'follow', 'many', 1, 1);
  for (let key = 0; key < KEYS; key++) dispatcher.updateManyStore(`${key}`, docOf(`${key}`));
  const before = await inPage<number>(bystander, 'countPackets');
  const jobs = { lone: dispatcher.updateLoneStore, amongMany: dispatcher.updateManyStore };
  const updates: KeyResults['updates'] = { lone: [], amongMany: [] };
  let count = 0;
  for (
    let round = -ROUNDS.warmUp;
    round < ROUNDS.timed * Number(process.env.BENCH_EFFORT);
    round++
  ) {
    for (const job of (['lone', 'amongMany'] as const).toSorted(() => Math.random() - 0.5)) {
      const start = performance.now();
      for (let done = 0; done < UPDATES; done++) jobs[job]('0', docOf('0', ++count));
      await inPage(page, 'untilCount', count);
      if (round >= 0) updates[job].push((1000 * (performance.now() - start)) / UPDATES);
    }
  }
  const bystanderPackets = (await inPage<number>(bystander, 'countPackets')) - before;
  for (const each of [page, bystander]) await inPage(each, 'leaveAll');
  for (let key = 0; key < KEYS; key++) dispatcher.dropManyStore(`${key}`);
  return { updates, bystanderPackets };
}

async function watchHeaps(dispatcher: Dispatcher): Promise<KeyResults['heapBytes']> {
  const page = await openPage();
  const heapBytes: KeyResults['heapBytes'] = { main: [], page: [] };
  let next = KEYS;
  for (const visits of [VISITS.warmUp, VISITS.measured]) {
    for (const last = next + visits; next < last; next += VISITS.atOnce) {
      const keys = Array.from({ length: VISITS.atOnce }, (_, at) => `${next + at}`);
      await inPage(page, 'follow', 'many', next, VISITS.atOnce);
      for (const key of keys) dispatcher.updateManyStore(key, docOf(key, 1));
      await inPage(page, 'leaveAll');
      for (const key of keys) dispatcher.dropManyStore(key);
    }
    heapBytes.page.push(await inPage<number>(page, 'liveHeapBytes'));
    heapBytes.main.push(liveHeapBytes());
  }
  return heapBytes;
}

app.commandLine.appendSwitch('js-flags', '--expose-gc');
app.commandLine.appendSwitch('enable-precise-memory-info');

runAndQuit(async (): Promise<KeyResults> => {
  const api: unknown = registerSchema({ source: SOURCE });
  const { Docs } = api as { Docs: { setImplementation(methods: object): Dispatcher } };
  const dispatcher = Docs.setImplementation({
    getInitialLoneState: (id: string) => docOf(id),
    getInitialManyState: (id: string) => docOf(id),
    watchMany() {},
    ping() {},
  });
  servePage('keys-page.cjs');
  const timed = await timeUpdates(dispatcher);
  return { keys: KEYS, ...timed, visits: VISITS.measured, heapBytes: await watchHeaps(dispatcher) };
});
