import { PROCESS_ENDED, type WireError } from '../wire/errors.js';
import type { Transport } from '../wire/link.js';
import {
  memberMessage,
  PATCH,
  START,
  STATE,
  STATE_READ,
  type Place,
  type Received,
} from '../wire/messages.js';
import { Channel } from './channel.js';

type Rejoin = (cause: Place['cause']) => void;

interface ProcessChannel {
  channel: Channel;
  epoch: number;
  isStarted: boolean;
  /** Main can tell of a restart before the old port has closed. */
  onClosed: (() => void)[];
}

/** Finds the channel for each member: main's, or that of the utility process which serves it. */
export class Channels {
  readonly main: Channel;
  #processes: Map<number, number | undefined> | undefined;
  readonly #byProcess = new Map<number, ProcessChannel>();
  /** By route: what a listener has to tell a new channel. */
  readonly #followed = new Map<number, Rejoin | undefined>();

  constructor(
    private readonly link: Transport,
    private readonly onMessage: (message: Received) => void,
    private readonly onClose: (channel: Channel) => void,
    whenClosed: WireError,
  ) {
    this.main = new Channel(link, (message) => this.#receive(message), onClose, whenClosed);
  }

  of(route: number): Channel {
    return this.#processChannel(route)?.channel ?? this.main;
  }

  /** For a call, which starts the process if it is not running. */
  inUse(route: number): Channel {
    const open = this.#processChannel(route);
    if (!open) return this.main;
    if (!open.isStarted) open.channel.notify(memberMessage(START, route));
    open.isStarted = true;
    return open.channel;
  }

  /** Keeps a channel open for a listener, wherever its member moves. */
  follow(route: number, rejoin?: Rejoin): void {
    this.#followed.set(route, rejoin);
    this.#listen(route);
  }

  move({ firstRoute, count, process, cause }: Place): void {
    const isRestart = cause !== 'moved';
    const places = this.#places();
    const isElsewhere = places.get(firstRoute) !== process;
    for (let route = firstRoute; route < firstRoute + count; route++) places.set(route, process);
    const routes = [...this.#followed.keys()].filter(
      (route) => route >= firstRoute && route < firstRoute + count,
    );
    const rejoin = (): void => {
      for (const route of routes) {
        if (isRestart) this.of(route).open();
        else this.#listen(route);
        if (isRestart || isElsewhere) this.#followed.get(route)?.(cause);
      }
    };
    const open = this.#byProcess.get(process!);
    if (open && !open.channel.failure) {
      if (isRestart) open.onClosed.push(rejoin);
      // The port must not overtake main's word to the process that this page may call.
      else open.channel.notify();
    }
    rejoin();
  }

  /** For interfaces that the page has just been given, whose first call must take the right way. */
  askAgain(): void {
    if (this.#processes) for (const place of this.link.places?.() ?? []) this.move(place);
  }

  /** Later calls fail, and those under way are left as they are. */
  close(failure: WireError): void {
    this.main.failure = failure;
    this.#processes ??= new Map();
  }

  /** A state can come late from where its store was, and is then put right by a read. */
  #receive(message: Received, process?: number): void {
    this.onMessage(message);
    const { type, route } = message;
    const isState = type === STATE || type === STATE_READ || type === PATCH;
    if (isState && this.#processes?.get(route) !== process) this.#followed.get(route)?.('died');
  }

  #listen(route: number): void {
    const channel = this.inUse(route);
    channel.open();
    if (channel === this.main && this.#places().has(route))
      channel.notify(memberMessage(START, route));
  }

  #places(): Map<number, number | undefined> {
    if (this.#processes) return this.#processes;
    this.#processes = new Map();
    // First, so that no later move is missed.
    this.main.open();
    for (const place of this.link.places?.() ?? []) this.move(place);
    return this.#processes;
  }

  #processChannel(route: number): ProcessChannel | undefined {
    const process = this.#places().get(route);
    if (!process || this.main.failure) return undefined;
    const last = this.#byProcess.get(process);
    if (last && !last.channel.failure) return last;
    const { epoch, link } = this.link.toProcess!(process, last?.epoch ?? 0);
    const onClose = (channel: Channel): void => {
      // The page's other side must not join a link that is over.
      this.link.toProcess!(process, epoch);
      this.onClose(channel);
      for (const task of open.onClosed) task();
    };
    const channel = new Channel(
      link,
      (message) => this.#receive(message, process),
      onClose,
      PROCESS_ENDED,
    );
    const open: ProcessChannel = { channel, epoch, isStarted: false, onClosed: [] };
    this.#byProcess.set(process, open);
    return open;
  }
}
