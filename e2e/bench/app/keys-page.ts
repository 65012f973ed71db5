import { connect, type Store } from 'eipc/renderer';

type Name = 'lone' | 'many';
type Api = Record<Name, (id: string) => Store<{ count: number }>> & { ping(): Promise<void> };

let packets = 0;
// Ahead of `connect`, which starts the page's port.
const { start } = MessagePort.prototype;
MessagePort.prototype.start = function (this: MessagePort): void {
  this.addEventListener('message', () => packets++);
  start.call(this);
};

const { Docs } = (connect as unknown as (module: string) => { Docs: Api })('Keys');
const stops: (() => void)[] = [];
let lastCount = 0;
let onState: (() => void) | undefined;

async function follow(name: Name, first: number, length: number): Promise<void> {
  for (let key = first; key < first + length; key++) {
    const hear = ({ count }: { count: number }): void => {
      lastCount = count;
      onState?.();
    };
    stops.push(Docs[name](`${key}`).subscribe(hear));
  }
  await Docs.ping();
}

async function leaveAll(): Promise<void> {
  for (const stop of stops.splice(0)) stop();
  // A key is left in a microtask, and the call must come after that.
  await Promise.resolve();
  await Docs.ping();
}

const untilCount = (count: number): Promise<void> =>
  new Promise((resolve) => (onState = () => lastCount === count && resolve())());

let pings = 0;

/** All that main has sent so far, apart from the replies to this. */
async function countPackets(): Promise<number> {
  await Docs.ping();
  return packets - ++pings;
}

async function liveHeapBytes(): Promise<number> {
  // What a collection has found is finalised in a later task, and freed by the next collection.
  for (let round = 0; round < 5; round++) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    gc!();
  }
  return (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize;
}

Object.assign(window, { follow, leaveAll, untilCount, countPackets, liveHeapBytes });
