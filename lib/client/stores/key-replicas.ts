import type { CallOptions } from '../../wire/cancellation.js';
import { LEAVE, memberMessage, plainBody, STALE, type Received } from '../../wire/messages.js';
import type { Channel } from '../channel.js';
import type { Client } from '../client.js';
import type { Member } from '../members.js';
import type { KeySource } from './keyed-store.js';
import { Replica } from './replica.js';
import type { SourceListener } from './store.js';

/** The page's copy of one key. Messages name it by a number, since main may resolve a key to another. */
class KeyReplica extends Replica implements KeySource {
  /** Set once the page wants the key's updates. */
  #onLost: ((error: Error) => void) | undefined;
  /** Where it has asked for them. */
  #channel: Channel | undefined;
  #isFollowed = false;
  /** Counts the times that main has stopped sending them. */
  #interruptions = 0;
  #openReads = 0;
  /** Of the reads that have overlapped. */
  #failure: Error | undefined;

  constructor(
    client: Client,
    member: Member,
    private readonly key: unknown,
    private readonly id: number,
    private readonly onClose: () => void,
  ) {
    super(client, member);
  }

  override follow(listener: SourceListener): void {
    this.listener = listener;
  }

  askForUpdates(onLost: (error: Error) => void): void {
    this.#onLost = onLost;
  }

  close(): void {
    this.#onLost = undefined;
    this.#leave();
    this.onClose();
  }

  override receive(message: Pick<Received, 'type'>): void {
    const { type } = message;
    if (type === STALE || type === LEAVE) {
      this.#isFollowed = false;
      this.#interruptions++;
    }
    if (type !== LEAVE && this.listener) super.receive(message as Received);
  }

  protected override argumentsOf(version: number, asksForUpdates = false): unknown[] {
    return [this.key, version, this.id, asksForUpdates];
  }

  override read(options: CallOptions): Promise<void> {
    const asks = this.#onLost !== undefined;
    const channel = this.client.router.of(this.member.route);
    // The interface has moved.
    if (channel !== this.#channel) this.#leave();
    if (asks) this.#channel = channel;
    this.#openReads++;
    const interruptions = this.#interruptions;
    return this.request(this.argumentsOf(this.version, asks), options, (error) => {
      this.#isFollowed ||= asks && !error && interruptions === this.#interruptions;
      this.#openReads--;
      this.#judge(error);
    });
  }

  override readSync(options: CallOptions): unknown {
    try {
      return super.readSync(options);
    } catch (error) {
      // A sync read is often made while a component renders, which is no time to call listeners.
      void Promise.resolve().then(() => this.#judge(error as Error));
      throw error;
    }
  }

  /** The key is lost if a read has failed, and none has left the page following it. */
  #judge(error: Error | undefined): void {
    const failure = (this.#failure = error ?? this.#failure);
    if (this.#openReads > 0) return;
    this.#failure = undefined;
    if (this.#isFollowed || !failure) return;
    this.#leave();
    this.#onLost?.(failure);
  }

  #leave(): void {
    const channel = this.#channel;
    this.#channel = undefined;
    this.#isFollowed = false;
    if (channel && !channel.failure)
      channel.post(memberMessage(LEAVE, this.member.route, plainBody(this.id)));
  }
}

/** Gives the function that makes the source of a key. */
export function keyReplicas(client: Client, member: Member): (key: unknown) => KeySource {
  const byId = new Map<number, KeyReplica>();
  let lastId = 0;
  /** With no number, a message is about every key. */
  const receive = (message: Pick<Received, 'type' | 'id'>): void => {
    if (message.id > 0) byId.get(message.id)?.receive(message);
    else for (const replica of [...byId.values()]) replica.receive(message);
  };
  return (key) => {
    if (lastId === 0) {
      client.byRoute.set(member.route, receive);
      client.router.follow(member.route, (late) =>
        receive(late ? { type: STALE, id: late.id } : { type: LEAVE, id: 0 }),
      );
    }
    const id = ++lastId;
    byId.set(id, new KeyReplica(client, member, key, id, () => byId.delete(id)));
    return byId.get(id)!;
  };
}
