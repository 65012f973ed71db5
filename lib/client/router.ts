import { libraryError, type WireError } from '../wire/errors.js';
import type { Transport } from '../wire/link.js';
import {
  memberMessage,
  PATCH,
  START,
  STATE,
  STATE_READ,
  type Received,
  type ServingProcess,
} from '../wire/messages.js';
import { Channel } from './channel.js';

/** What a listener has to tell a new channel. `late` is a state that it took from the old one. */
type Rejoin = (late?: Received) => void;

interface ProcessLink {
  process: number;
  epoch: number;
  channel: Channel;
}

const FORGOTTEN = libraryError(
  'DENIED',
  'main no longer serves this page, which has been replaced or cut off',
);

/** Finds the channel for each member: main's, or that of the utility process which serves it. */
export class Router {
  readonly main: Channel;
  #byRoute: Map<number, ServingProcess> | undefined;
  /** Those whose end main has not told of, the newest first. */
  #links: ProcessLink[] = [];
  readonly #followed = new Map<number, Rejoin | undefined>();

  constructor(
    private readonly link: Transport,
    private readonly onMessage: (message: Received) => void,
    private readonly onClose: (channel: Channel, error: WireError) => void,
  ) {
    const closeAll = (): void => {
      for (const { channel } of [{ channel: this.main }, ...this.#links.splice(0)])
        onClose(channel, (channel.failure = FORGOTTEN));
    };
    this.main = new Channel(link, (message) => this.#receive(message), closeAll);
  }

  of(route: number): Channel {
    const process = this.#serving().get(route)?.process;
    if (!process || this.main.failure) return this.main;
    const last = this.#links.find((each) => each.process === process);
    return last && !last.channel.isLeft ? last.channel : this.#openLink(process, last?.epoch ?? 0);
  }

  forCall(route: number): Channel {
    const channel = this.of(route);
    // Access may be back by now, and the port must not overtake main's word of that to the process.
    if (channel !== this.main && !this.#byRoute!.get(route)!.isAllowed) channel.notify();
    return channel;
  }

  /** Keeps a channel open for a listener, wherever its member moves. */
  follow(route: number, rejoin?: Rejoin): void {
    this.#followed.set(route, rejoin);
    this.#listen(route);
  }

  move(serving: ServingProcess): void {
    const { firstRoute, count, process } = serving;
    const byRoute = this.#serving();
    const isElsewhere = byRoute.get(firstRoute)?.process !== process;
    for (let route = firstRoute; route < firstRoute + count; route++) byRoute.set(route, serving);
    // As in `forCall`, for the calls that follow.
    this.#links.find((each) => each.process === process)?.channel.notify();
    for (const [route, rejoin] of this.#followed) {
      if (byRoute.get(route) !== serving) continue;
      this.#listen(route);
      if (isElsewhere) rejoin?.();
    }
  }

  /** Only main's word ends a link: its port stays open for as long as a dead process has children. */
  endLink(process: number, epoch: number, error: WireError): void {
    const ended = this.#links.filter((each) => each.process === process && each.epoch <= epoch);
    this.#links = this.#links.filter((each) => !ended.includes(each));
    // Neither side may join it from now on.
    this.link.toProcess!(process, epoch);
    for (const { channel } of ended) this.onClose(channel, (channel.failure = error));
    for (const [route, rejoin] of this.#followed) {
      if (ended.length === 0 || this.#byRoute!.get(route)?.process !== process) continue;
      this.of(route).open();
      rejoin?.();
    }
  }

  /** For interfaces that the page has just been given, whose first call must take the right way. */
  askAgain(): void {
    if (this.#byRoute) for (const each of this.link.servingProcesses?.() ?? []) this.move(each);
  }

  /** Later calls fail, and those under way are left as they are. */
  close(): void {
    this.main.failure = FORGOTTEN;
    this.#byRoute ??= new Map();
  }

  /** A store's state can come late from where the store was. */
  #receive(message: Received, process?: number): void {
    const { type, route } = message;
    const isState = type === STATE || type === PATCH || type === STATE_READ;
    if (!isState || this.#byRoute?.get(route)?.process === process) return this.onMessage(message);
    if (type !== STATE_READ) return;
    // A read waits for it, and another read puts it right.
    this.onMessage(message);
    this.#followed.get(route)?.(message);
  }

  #listen(route: number): void {
    const channel = this.of(route);
    channel.open();
    if (this.#byRoute!.has(route)) channel.notify(memberMessage(START, route));
  }

  #serving(): Map<number, ServingProcess> {
    if (this.#byRoute) return this.#byRoute;
    this.#byRoute = new Map();
    // First, so that no later move is missed.
    this.main.open();
    this.askAgain();
    return this.#byRoute;
  }

  #openLink(process: number, lastEpoch: number): Channel {
    const { epoch, link } = this.link.toProcess!(process, lastEpoch);
    const channel: Channel = new Channel(link, (message) => {
      if (!channel.failure) this.#receive(message, process);
    });
    this.#links.unshift({ process, epoch, channel });
    return channel;
  }
}
