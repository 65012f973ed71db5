// A string crosses contextBridge and IPC many times faster than the objects it describes, so
// messages travel as JSON wherever that loses nothing. Every JSON array in it starts with a tag:
//
//   [ARRAY, ...items]     an array
//   [[...keys], ...values] an object of a new shape
//   [n, ...values]        an object with the keys of the nth shape
//   [NUMBER, "-0"]        and likewise other values that JSON lacks
import type { Message, Packet } from './messages.js';
import { isPlainArray, isPlainObject, put, type Fields } from './objects.js';

const ARRAY = -1;
const UNDEFINED = -2;
const NUMBER = -3;
const DATE = -4;

// Beyond these, structured clone carries the message. They also bound what a page can make main parse.
const MAX_DEPTH = 100;
const MAX_STRING_LENGTH = 65_536;
const MAX_PACKET_LENGTH = 8 * 1024 * 1024;
export const MAX_PACKET_MESSAGES = 1000;
const MAX_SHAPES_PER_KEY = 8;

const UNENCODABLE = new Error();

// One message's state. A getter in that message could encode another, so `encode` restores it.
let seen: Set<object>;
let shapesByFirstKey: Map<string | undefined, [keys: string[], index: number][]> | undefined;
let shapeCount: number;

function shapeTag(keys: string[]): number | string[] {
  shapesByFirstKey ??= new Map();
  const candidates = shapesByFirstKey.get(keys[0]) ?? [];
  for (const [known, index] of candidates) {
    if (known.length === keys.length && known.every((key, at) => key === keys[at])) return index;
  }
  if (candidates.length < MAX_SHAPES_PER_KEY) candidates.push([keys, shapeCount]);
  shapesByFirstKey.set(keys[0], candidates);
  shapeCount++;
  return keys;
}

function toTree(value: unknown, depth: number): unknown {
  switch (typeof value) {
    case 'string':
      if (value.length > MAX_STRING_LENGTH) throw UNENCODABLE;
      return value;
    case 'number':
      if (Object.is(value, -0)) return [NUMBER, '-0'];
      return Number.isFinite(value) ? value : [NUMBER, `${value}`];
    case 'boolean':
      return value;
    case 'undefined':
      return [UNDEFINED];
  }
  if (value === null) return value;
  // Only structured clone keeps shared and cyclic references.
  if (depth > MAX_DEPTH || seen.size === seen.add(value as object).size) throw UNENCODABLE;
  if (isPlainArray(value)) {
    const tree: unknown[] = [ARRAY];
    for (const item of value) tree.push(toTree(item, depth + 1));
    return tree;
  }
  if (isPlainObject(value)) {
    const keys = Object.keys(value);
    const tree: unknown[] = [shapeTag(keys)];
    for (const key of keys) tree.push(toTree(value[key], depth + 1));
    return tree;
  }
  if (value instanceof Date) return [DATE, `${value.getTime()}`];
  throw UNENCODABLE;
}

/** Gives undefined for a message that must travel as it is. */
export function encode(message: Message): string | undefined {
  const outer = [seen, shapesByFirstKey, shapeCount] as const;
  [seen, shapesByFirstKey, shapeCount] = [new Set(), undefined, 0];
  try {
    const text = JSON.stringify(message.map((part) => toTree(part, 0)));
    return text.length < MAX_PACKET_LENGTH / 2 ? text : undefined;
  } catch {
    return undefined;
  } finally {
    [seen, shapesByFirstKey, shapeCount] = outer;
  }
}

function fromTree(tree: unknown, shapes: string[][], depth: number): unknown {
  if (typeof tree !== 'object' || tree === null) return tree;
  if (!Array.isArray(tree) || depth > MAX_DEPTH + 1) throw UNENCODABLE;
  const tag: unknown = tree[0];
  switch (tag) {
    case ARRAY: {
      const items: unknown[] = [];
      for (let at = 1; at < tree.length; at++) items.push(fromTree(tree[at], shapes, depth + 1));
      return items;
    }
    case UNDEFINED:
      return undefined;
    case NUMBER:
      return Number(tree[1]);
    case DATE:
      return new Date(Number(tree[1]));
  }
  const isNew = Array.isArray(tag) && tag.every((key) => typeof key === 'string');
  const keys = shapes[isNew ? shapes.push(tag) - 1 : typeof tag === 'number' ? tag : -1];
  if (keys?.length !== tree.length - 1) throw UNENCODABLE;
  const fields: Fields = {};
  for (let at = 0; at < keys.length; at++)
    put(fields, keys[at]!, fromTree(tree[at + 1], shapes, depth + 1));
  return fields;
}

export const pack = (message: Message): Packet => encode(message) ?? new Set([message]);

/** The messages in a packet. Never throws: what cannot be read is left out. */
export function unpack(packet: unknown): Message[] {
  if (packet instanceof Set)
    return packet.size === 1 ? ([...packet].filter(Array.isArray) as Message[]) : [];
  const messages: Message[] = [];
  if (typeof packet !== 'string' || packet.length > MAX_PACKET_LENGTH) return messages;
  try {
    for (const line of packet.split('\n', MAX_PACKET_MESSAGES)) {
      const shapes: string[][] = [];
      messages.push(
        (JSON.parse(line) as unknown[]).map((part) => fromTree(part, shapes, 0)) as Message,
      );
    }
  } catch {
    // Only a forged packet gets here, and the rest of it deserves no more time.
  }
  return messages;
}
