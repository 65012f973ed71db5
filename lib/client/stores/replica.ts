import { reuse } from '../../values/state/diff.js';
import { patchKeepingMoved } from '../../values/state/moved-parts.js';
import type { CallOptions } from '../../wire/cancellation.js';
import { memberMessage, PATCH, STALE, STATE, WATCH, type Received } from '../../wire/messages.js';
import { resultIn } from '../calls.js';
import type { Client } from '../client.js';
import type { Member } from '../members.js';
import { mend, seal } from './seal.js';
import type { Cause, Source, SourceListener } from './store.js';

interface Version {
  number: number;
  isTree: boolean;
  state: unknown;
}

/** The page's copy of one store. Main sends it each state in order, and knows which one it holds. */
export class Replica implements Source {
  protected listener: SourceListener | undefined;
  #held: Version | undefined;

  constructor(
    protected readonly client: Client,
    protected readonly member: Member,
  ) {}

  follow(listener: SourceListener): void {
    this.listener = listener;
    this.client.byRoute.set(this.member.route, (message) => this.receive(message));
    const { router } = this.client;
    const { route } = this.member;
    const watch = (): void => router.of(route).notify(memberMessage(WATCH, route));
    router.follow(route, (late) => {
      // Whoever serves it now does not know what the page has been sent from elsewhere.
      watch();
      if (late) listener.onStale();
    });
    watch();
  }

  read(options: CallOptions): Promise<void> {
    return this.request(this.argumentsOf(0), options);
  }

  readSync(options: CallOptions): unknown {
    const args = this.argumentsOf(this.version);
    const { reply, whenDue } = this.client.requestSync(this.member, args, options);
    const isHeld = reply.start === reply.end;
    const found = isHeld ? this.#mended()! : this.#whole(reply);
    // Updates that could not be heard yet still come first.
    whenDue(() => this.#take(isHeld ? this.#mended() : this.#reusing(found), 'syncRead'));
    return found.state;
  }

  protected get version(): number {
    return this.#held?.number ?? 0;
  }

  protected argumentsOf(version: number): unknown[] {
    return [version];
  }

  /** `onEnd` runs as the reply comes, before any later message. */
  protected request(
    args: unknown[],
    options: CallOptions,
    onEnd?: (error?: Error) => void,
  ): Promise<void> {
    return new Promise((resolve, reject) =>
      this.client.request(this.member, args, options, {
        resolve: () => {
          resolve(this.#take(this.#mended(), 'read'));
          onEnd?.();
        },
        reject(error) {
          reject(error);
          onEnd?.(error);
        },
      }),
    );
  }

  #mended(): Version | undefined {
    return (this.#held &&= { ...this.#held, state: mend(this.#held.state) });
  }

  /** Keeps the identity of each part that the held state has too. */
  #reusing(next: Version): Version {
    const held = this.#mended();
    if (held?.number === next.number) return held;
    const canReuse = held?.isTree && next.isTree;
    const state = canReuse ? reuse(held.state, next.state, { areTrees: true }) : next.state;
    return { ...next, state: seal(state) };
  }

  #whole(message: Received): Version {
    const { leaves, start } = message;
    const state = resultIn({ ...message, start: start + 2 }, this.member);
    return this.#reusing({ number: leaves[start] as number, isTree: !!leaves[start + 1], state });
  }

  #take(next: Version | undefined, cause: Cause): void {
    this.#held = next;
    if (next) this.listener!.onState(next.state, cause);
  }

  receive(message: Received): void {
    const { type, leaves, start, end } = message;
    if (type === STALE) return this.listener!.onStale();
    if (type !== PATCH) return this.#take(this.#whole(message), type === STATE ? 'update' : 'read');
    const [number, isTree, base, ...patch] = leaves.slice(start, end) as [number, boolean, number];
    // One that left main before this page began to follow has nothing to build on.
    if (base !== this.#held?.number) return this.listener!.onMissed();
    const held = this.#mended()!;
    const state = seal(patchKeepingMoved(held.state, patch, held.isTree && isTree));
    this.#take({ number, isTree, state }, 'update');
  }
}
