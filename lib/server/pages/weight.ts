// What it costs in memory to keep something. Every charge to an account is worked out here.
import { MAX_DEPTH } from '../../values/budget.js';
import type { Body, Encoded } from '../../wire/messages.js';
import { isObject, isPlainArray, isPlainObject, kindOf } from '../../wire/objects.js';

const SLOT = 16;
const OBJECT = 64;
/** An empty Map, Set or buffer is three bytes on the wire. */
const BUILT_IN = 256;
/** Beside its leaves: the objects and closures of a call, or a packet's envelope. */
export const OVERHEAD = 512;
/** A leaf of an argument has become a field, or a whole structure. */
const DECODED_LEAF = 32;
/** V8 gives every hole room, unless the array is longer than this. */
const MAX_DENSE_LENGTH = 2 ** 25;
/** It does the same for an object's whole-number keys, until one lies this far past the room it has. */
const MAX_INDEX_GAP = 1024;
/** A packet, an error and its data lie around the deepest value that may cross. */
const DEEPEST = MAX_DEPTH + 8;
const BOXES = ['Boolean', 'Number', 'String', 'BigInt'];

const ofText = (text: string): number =>
  SLOT + (text.length > OBJECT && /[^\0-\xff]/.test(text) ? 2 : 1) * text.length;

/** Undefined for an object that no client sends, such as a NativeImage. */
function partsOf(value: object): Iterable<unknown> | undefined {
  if (isPlainArray(value)) return value;
  if (Array.isArray(value) || isPlainObject(value))
    return [...Object.keys(value), ...Object.values(value)];
  if (ArrayBuffer.isView(value)) return [value.buffer];
  const kind = kindOf(value);
  if (kind === 'Set') return value as Set<unknown>;
  if (kind === 'Map') return [...(value as Map<unknown, unknown>)].flat();
  if (kind === 'RegExp') return [(value as RegExp).source];
  if (kind === 'ArrayBuffer' || kind === 'Date') return [];
  if (BOXES.includes(kind)) return [value.valueOf()];
  const { message, stack, cause } = value as Error;
  return kind === 'Error' ? [message, stack, cause] : undefined;
}

/** `{ 1000: 1 }` takes 12 kB. */
function placesForIndexes(value: object): number {
  let places = 0;
  // Indexes come first among the keys, and in order.
  for (const key in value) {
    const index = Number(key);
    if (!Number.isInteger(index) || index >= places + MAX_INDEX_GAP) break;
    if (index >= places) places = Math.ceil(1.5 * index) + 16;
  }
  return places;
}

/** One message's walk. */
interface Walk {
  seen: Set<object>;
  /** Only a value that V8 has decoded keeps room for the indexes that it lacks. */
  isReceived: boolean;
}

function ofShell(value: object, { isReceived }: Walk): number {
  if (Array.isArray(value))
    return OBJECT + (value.length > MAX_DENSE_LENGTH ? 0 : 8 * value.length);
  if (isPlainObject(value)) return OBJECT + (isReceived ? 8 * placesForIndexes(value) : 0);
  return BUILT_IN + (kindOf(value) === 'ArrayBuffer' ? (value as ArrayBuffer).byteLength : 0);
}

function ofValue(value: unknown, walk: Walk, depth: number): number {
  if (!isObject(value)) return ofPrimitive(value);
  if (walk.seen.has(value)) return SLOT;
  walk.seen.add(value);
  const parts = depth < DEEPEST && partsOf(value);
  if (!parts) return Infinity;
  let bytes = ofShell(value, walk);
  for (const part of parts) bytes += ofValue(part, walk, depth + 1);
  return bytes;
}

function ofPrimitive(value: unknown): number {
  if (typeof value === 'string') return ofText(value);
  return typeof value === 'bigint' ? SLOT + value.toString(16).length / 2 : SLOT;
}

function ofLeaves(
  leaves: readonly unknown[],
  start: number,
  end: number,
  isReceived = true,
): number {
  let bytes = 0;
  let walk: Walk | undefined;
  for (let at = start; at < end; at++) {
    const leaf = leaves[at];
    bytes += isObject(leaf)
      ? ofValue(leaf, (walk ??= { seen: new Set(), isReceived }), 0)
      : ofPrimitive(leaf);
  }
  return bytes;
}

/** For what the server has written. The four numbers of its header count too. */
export const weightOfMessage = (body: Encoded): number =>
  (body.weight ??= 4 * SLOT + ofLeaves(body.leaves, 0, body.leaves.length, false));

/** For an unfinished call, whose leaves the gate has read. */
export const weightOfCall = ({ leaves, start, end }: Body): number =>
  OVERHEAD + (DECODED_LEAF - SLOT) * (end - start) + ofLeaves(leaves, start, end);

/** For a key that a page follows: its subscription, its cell and its watcher's signal. */
export const weightOfKey = (key: unknown): number => 4 * OVERHEAD + ofPrimitive(key);

/** For a packet that is kept unread. It is infinite if that holds what no client can send. */
export const weightOfPacket = (packet: unknown[]): number =>
  isPlainArray(packet) ? 2 * OVERHEAD + ofLeaves(packet, 0, packet.length) : Infinity;
