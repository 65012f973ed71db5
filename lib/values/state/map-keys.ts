import { isLongText, MAX_HASHED_LENGTH } from '../long-keys.js';

type Trie = Map<string, Trie>;

function nodeOf(text: string, root: Trie): Trie {
  let node = root;
  for (let at = 0; at < text.length; at += MAX_HASHED_LENGTH) {
    const piece = text.slice(at, at + MAX_HASHED_LENGTH);
    if (!node.has(piece)) node.set(piece, new Map());
    node = node.get(piece)!;
  }
  return node;
}

/**
 * Gives what turns a value into its key in a Map. V8 hashes a long string by its length and a bigint
 * by its lowest word, so an object stands in for each of those, the same one for equal values.
 */
export function mapKeys(): (value: unknown) => unknown {
  const texts: Trie = new Map();
  const bigints: Trie = new Map();
  return (value) => {
    if (isLongText(value)) return nodeOf(value, texts);
    const isWide = typeof value === 'bigint' && BigInt.asIntN(64, value) !== value;
    return isWide ? nodeOf(value.toString(16), bigints) : value;
  };
}
