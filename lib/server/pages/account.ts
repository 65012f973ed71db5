import { RecentKeys } from './recent-keys.js';

const MEGABYTE = 1024 * 1024;
/** Beyond the limit, for what cannot be refused: events, updates and the refusals themselves. */
const RESERVE_BYTES = 16 * MEGABYTE;
/** How fast a page may have eipc do again what it has done for that page before. */
const REPEATED_BYTES_PER_MS = (16 * MEGABYTE) / 1000;
const REPEATS_AHEAD_MS = 500;

/** The lowest and the highest `maxHeldBytes` of the registered modules. */
export interface HeldLimits {
  lowest: number;
  highest: number;
}

/** Whoever keeps the page's connection. It is called outside the work that was under way. */
export interface AccountHolder {
  onCutOff(reason: string): void;
  onLargeChange(): void;
}

/** What is kept because of one page, and what it may still ask for. A new hello refills nothing. */
export class Account {
  /** Calls and streams whose implementation has not finished, cancelled ones included. */
  pending = 0;
  heldBytes = 0;
  /** In a utility process: what main last said that it and other processes hold. */
  heldElsewhere = 0;
  isCutOff = false;
  holder: AccountHolder | undefined;
  readonly longKeys = new RecentKeys();
  #lastToldBytes = 0;
  /** By member, so that a large store holds up no other. */
  readonly #repeatsPaidAt = new WeakMap<object, number>();
  readonly #buckets = new WeakMap<object, { tokens: number; filledAt: number }>();

  constructor(private readonly limits: HeldLimits) {}

  /** A part of the lowest limit, so that what is kept in passing never fills the account. */
  share(part: number, atMost = Infinity): number {
    return Math.min(this.limits.lowest * part, atMost);
  }

  hasRoomFor(bytes: number, limit = this.limits.highest): boolean {
    return this.heldBytes + this.heldElsewhere + bytes <= limit;
  }

  /** What can wait leaves a part of the account to the calls, which cannot. */
  hasRoomToSpare(bytes: number): boolean {
    return this.hasRoomFor(this.share(1 / 8, bytes) + this.share(3 / 8));
  }

  /** Whether this would overdraw the account even when it has room to spare. */
  isEverTooMuch(bytes: number): boolean {
    return bytes > this.share(1 / 2) + RESERVE_BYTES / 2;
  }

  charge(bytes: number): void {
    this.#add(bytes);
    const { highest } = this.limits;
    if (this.hasRoomFor(0, highest + RESERVE_BYTES)) return;
    this.cutOff(`over ${highest} bytes were held for it, and more came (limits.maxHeldBytes)`);
  }

  release(bytes: number): void {
    this.#add(-bytes);
  }

  /** The page gets nothing more until it navigates. */
  cutOff(reason: string): void {
    if (this.isCutOff) return;
    this.isCutOff = true;
    void Promise.resolve().then(() => this.holder?.onCutOff(reason));
  }

  /** A token bucket that holds one second's worth. */
  takeToken(key: object, perSecond: number): boolean {
    const now = performance.now();
    const bucket = this.#buckets.get(key) ?? { tokens: perSecond, filledAt: now };
    const refill = ((now - bucket.filledAt) / 1000) * perSecond;
    bucket.tokens = Math.min(perSecond, bucket.tokens + refill);
    bucket.filledAt = now;
    this.#buckets.set(key, bucket);
    if (bucket.tokens < 1) return false;
    bucket.tokens--;
    return true;
  }

  /** How long the page must wait before something of this member is copied or sent for it again. */
  repeatDelayMs(route: object): number {
    const paidAt = this.#repeatsPaidAt.get(route) ?? -Infinity;
    return Math.max(0, paidAt - REPEATS_AHEAD_MS - performance.now());
  }

  /** A negative number takes a charge back. */
  chargeRepeat(route: object, bytes: number): void {
    const start = Math.max(this.#repeatsPaidAt.get(route) ?? -Infinity, performance.now());
    this.#repeatsPaidAt.set(route, start + bytes / REPEATED_BYTES_PER_MS);
  }

  #add(bytes: number): void {
    this.heldBytes += bytes;
    if (Math.abs(this.heldBytes - this.#lastToldBytes) <= this.limits.lowest / 16) return;
    this.#lastToldBytes = this.heldBytes;
    void Promise.resolve().then(() => this.holder?.onLargeChange());
  }
}
