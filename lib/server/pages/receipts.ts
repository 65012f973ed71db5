import type { Account } from './account.js';

const MAX_UNASKED_BYTES = 4 * 1024 * 1024;

/**
 * What one port has been sent and may not have read, which stays in the sender's memory. A page can
 * claim anything, so it proves its reading by giving back a random number that lay among the packets.
 */
export class Receipts {
  #unasked = 0;
  readonly #asked: { number: number; bytes: number }[] = [];

  constructor(private readonly account: Account) {}

  /** Gives the number to post, if it is time to ask. */
  add(bytes: number): number | undefined {
    this.account.charge(bytes);
    this.#unasked += bytes;
    if (this.#unasked < this.account.share(1 / 16, MAX_UNASKED_BYTES)) return undefined;
    const number = crypto.getRandomValues(new Uint32Array(1))[0]!;
    this.#asked.push({ number, bytes: this.#unasked });
    this.#unasked = 0;
    return number;
  }

  take(number: number): void {
    if (this.#asked[0]?.number === number) this.account.release(this.#asked.shift()!.bytes);
  }

  /** For a port that is closed, which frees what it held. */
  clear(): void {
    for (const { bytes } of this.#asked.splice(0)) this.account.release(bytes);
    this.account.release(this.#unasked);
    this.#unasked = 0;
  }
}
