// V8 hashes a long string by its length alone, so it compares such a key with every other one of
// that length. That holds for a Map, a Set, and the names of properties.

export const MAX_HASHED_LENGTH = 16_383;

export const isLongText = (value: unknown): value is string =>
  typeof value === 'string' && value.length > MAX_HASHED_LENGTH;

/** The different long keys of one message. */
export class LongKeys {
  readonly #byLength = new Map<number, string[]>();

  /** Gives how many keys of this length there now are. */
  add(key: string): number {
    const rivals = this.#byLength.get(key.length) ?? [];
    this.#byLength.set(key.length, rivals);
    return rivals.includes(key) ? rivals.length : rivals.push(key);
  }
}
