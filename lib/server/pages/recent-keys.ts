export const MAX_LONG_KEYS = 256;
const WINDOW_MS = 10_000;

/** Seeded, so that a page cannot make two keys pass for one. */
const SEED = Math.floor(Math.random() * 2 ** 32);

export function hashOf(key: string): number {
  let hash = SEED;
  for (let at = 0; at < key.length; at++)
    hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193) ^ (hash >>> 15);
  return hash;
}

/** One page's long keys. V8 compares each with all that it has seen since its last collection. */
export class RecentKeys {
  readonly #hashes = new Set<number>();
  #since = -Infinity;

  readonly admit = (key: string): boolean => {
    const now = performance.now();
    if (now - this.#since > WINDOW_MS) {
      this.#hashes.clear();
      this.#since = now;
    }
    const hash = hashOf(key);
    if (this.#hashes.size < MAX_LONG_KEYS) this.#hashes.add(hash);
    return this.#hashes.has(hash);
  };
}
