// A string crosses contextBridge and IPC many times faster than the objects it describes, so
// messages travel as one flat JSON array wherever that loses nothing. A message is its length, then
// its parts. Strings, booleans, null and numbers from 0 up stand for themselves; a negative number
// is a tag:
//
//   ARRAY length ...items
//   NEW_SHAPE count ...keys ...values   an object
//   FIRST_SHAPE-n ...values             an object with the keys of this message's nth shape
//   NUMBER "-0"                         and likewise UNDEFINED and DATE
import type { Message, Packet } from './messages.js';
import { isPlainArray, isPlainObject, put, type Fields } from './objects.js';

const ARRAY = -1;
const NEW_SHAPE = -2;
const NUMBER = -3;
const UNDEFINED = -4;
const DATE = -5;
const FIRST_SHAPE = -6;

// Beyond these, structured clone carries the message. They also bound what a page can make main parse.
const MAX_DEPTH = 100;
const MAX_STRING_LENGTH = 65_536;
const MAX_MESSAGE_SIZE = 4e6;
const MAX_MESSAGE_PARTS = 65_536;
/** JSON can take six characters for one. */
const MAX_PACKET_LENGTH = 7 * MAX_MESSAGE_SIZE;
export const MAX_PACKET_MESSAGES = 1000;
const MAX_SHAPES_PER_KEY = 8;
const TOKEN_SIZE = 5;

const UNENCODABLE = new Error();

/** A copy of a message, as tokens. */
export class Encoded {
  readonly tokens: unknown[];
  #textLength = 0;
  #shapeCount = 0;
  #seen: Set<unknown> | undefined;
  #shapesByFirstKey: Map<string | undefined, [keys: string[], tag: number][]> | undefined;

  constructor(
    message: Message,
    private readonly isPlainTree: boolean,
  ) {
    this.tokens = [message.length];
    for (const part of message) this.#write(part, 0);
  }

  /** About the length of its JSON. */
  get size(): number {
    return this.#textLength + this.tokens.length * TOKEN_SIZE;
  }

  #write(value: unknown, depth: number): void {
    const { tokens } = this;
    if (typeof value === 'string') {
      if (value.length > MAX_STRING_LENGTH) throw UNENCODABLE;
      this.#textLength += value.length;
      tokens.push(value);
    } else if (typeof value === 'number') {
      if (1 / value > 0) tokens.push(value);
      else tokens.push(NUMBER, value === 0 ? '-0' : `${value}`);
    } else if (typeof value === 'boolean' || value === null) {
      tokens.push(value);
    } else if (value === undefined) {
      tokens.push(UNDEFINED);
    } else {
      this.#writeObject(value, depth + 1);
    }
  }

  #writeObject(value: object, depth: number): void {
    if (depth > MAX_DEPTH || this.size > MAX_MESSAGE_SIZE) throw UNENCODABLE;
    // Only structured clone keeps shared and cyclic references.
    const seen = this.isPlainTree ? undefined : (this.#seen ??= new Set());
    if (seen && seen.size === seen.add(value).size) throw UNENCODABLE;
    if (Array.isArray(value) && (this.isPlainTree || isPlainArray(value))) {
      const { length } = value;
      this.tokens.push(ARRAY, length);
      for (let at = 0; at < length; at++) this.#write(value[at], depth);
    } else if (isPlainObject(value)) {
      for (const key of this.#writeShape(Object.keys(value))) this.#write(value[key], depth);
    } else if (value instanceof Date) {
      this.tokens.push(DATE, `${value.getTime()}`);
    } else {
      throw UNENCODABLE;
    }
  }

  #writeShape(keys: string[]): string[] {
    this.#shapesByFirstKey ??= new Map();
    const shapes = this.#shapesByFirstKey;
    const candidates = shapes.get(keys[0]) ?? [];
    for (const [known, tag] of candidates) {
      let at = 0;
      while (at < keys.length && keys[at] === known[at]) at++;
      if (at < keys.length || at < known.length) continue;
      this.tokens.push(tag);
      return keys;
    }
    const tag = FIRST_SHAPE - this.#shapeCount++;
    if (candidates.length < MAX_SHAPES_PER_KEY) shapes.set(keys[0], [...candidates, [keys, tag]]);
    this.tokens.push(NEW_SHAPE, keys.length);
    for (const key of keys) this.#write(key, 0);
    return keys;
  }
}

/** A message that is ready to send: encoded if it can be, otherwise as it is. */
export type Packed = Encoded | Set<Message>;

/** `isPlainTree` skips checks for a validator's own copy, which has no holes and shares nothing. */
export function pack(message: Message, isPlainTree = false): Packed {
  try {
    const encoded = new Encoded(message, isPlainTree);
    if (encoded.size <= MAX_MESSAGE_SIZE) return encoded;
  } catch {
    // If a getter threw, structured clone will say so.
  }
  return new Set([message]);
}

export const toPacket = (packed: Packed): Packet =>
  packed instanceof Set ? packed : JSON.stringify(packed.tokens);

/** Trusts nothing about the tokens: it throws if they make no sense. */
class Reader {
  at = 0;
  #shapes: string[][] | undefined;

  constructor(private readonly tokens: unknown[]) {}

  message(): Message {
    this.#shapes = undefined;
    return this.#list(0) as Message;
  }

  #list(depth: number): unknown[] {
    const length = this.tokens[this.at++];
    if (typeof length !== 'number' || length > this.tokens.length - this.at) throw UNENCODABLE;
    // Nested lists can each claim the same tokens, so only what is read gets room.
    const items: unknown[] = [];
    while (items.length < length) items.push(this.#value(depth));
    return items;
  }

  #value(depth: number): unknown {
    const token = this.tokens[this.at++];
    if (typeof token === 'number') return token < 0 ? this.#tagged(token, depth + 1) : token;
    if (typeof token === 'string' || typeof token === 'boolean' || token === null) return token;
    throw UNENCODABLE;
  }

  #tagged(tag: number, depth: number): unknown {
    if (tag === UNDEFINED) return undefined;
    if (tag === NUMBER) return Number(this.tokens[this.at++]);
    if (depth > MAX_DEPTH) throw UNENCODABLE;
    if (tag === DATE) return new Date(Number(this.tokens[this.at++]));
    if (tag === ARRAY) return this.#list(depth);
    const shapes = (this.#shapes ??= []);
    if (tag === NEW_SHAPE) shapes.push(this.#list(MAX_DEPTH).map(String));
    const fields: Fields = {};
    for (const key of shapes[tag === NEW_SHAPE ? shapes.length - 1 : FIRST_SHAPE - tag]!)
      put(fields, key, this.#value(depth));
    return fields;
  }
}

const isMessage = (value: unknown): value is Message =>
  Array.isArray(value) && value.length <= MAX_MESSAGE_PARTS;

/** The messages in a packet. Never throws: what cannot be read is left out. */
export function unpack(packet: unknown): Message[] {
  if (packet instanceof Set) return packet.size === 1 ? [...packet].filter(isMessage) : [];
  const messages: Message[] = [];
  if (typeof packet !== 'string' || packet.length > MAX_PACKET_LENGTH) return messages;
  try {
    const tokens: unknown = JSON.parse(packet);
    if (!Array.isArray(tokens)) return messages;
    const reader = new Reader(tokens);
    while (reader.at < tokens.length && messages.length < MAX_PACKET_MESSAGES) {
      const message = reader.message();
      if (!isMessage(message)) break;
      messages.push(message);
    }
  } catch {
    // Only a forged packet gets here, and the rest of it deserves no more time.
  }
  return messages;
}
