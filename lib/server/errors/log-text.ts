// What was thrown, as text. A page's words can be anywhere in it, and `console` would print those
// of an error's message, name or cause as they are.
import { printable } from '../../schema/diagnostics.js';
import { isObject, kindOf } from '../../wire/objects.js';
import { isError } from './system-errors.js';

/** As deep as `console` goes. An error that is held by another starts anew. */
const MAX_DEPTH = 2;
const MAX_PARTS = 100;

const indented = (text: string): string => text.replaceAll('\n', '\n  ');

function headOf(value: object): string {
  if (!isError(value)) return value instanceof Date ? value.toJSON() : `[${kindOf(value)}]`;
  const { name, message, stack = '' } = value;
  // The stack has the message that the error was made with.
  return stack && stack.includes(message) ? stack : `${name}: ${message}\n${stack}`.trimEnd();
}

/** Without running a getter. An error's `cause` and `errors` are not enumerable. */
function partsOf(value: object): [string, unknown][] {
  if (ArrayBuffer.isView(value)) return [];
  const keys = isError(value)
    ? Object.getOwnPropertyNames(value).filter((key) => key !== 'stack' && key !== 'message')
    : Object.keys(value);
  return keys.map((key) => [key, Object.getOwnPropertyDescriptor(value, key)?.value]);
}

function textOf(value: unknown, depth: number, seen: Set<object>, room: { parts: number }): string {
  if (typeof value === 'function') return '[Function]';
  if (!isObject(value)) return String(value);
  if (seen.has(value)) return '[shown above]';
  seen.add(value);
  const level = isError(value) ? 0 : depth;
  const lines = [headOf(value)];
  for (const [key, part] of level > MAX_DEPTH ? [] : partsOf(value)) {
    if (room.parts-- <= 0) return [...lines, '...'].join('\n');
    lines.push(indented(`${key}: ${textOf(part, level + 1, seen, room)}`));
  }
  return lines.join('\n');
}

/** No line of it can pass for a line of the log, or steer a terminal. */
export function logText(value: unknown): string {
  try {
    const text = textOf(value, 0, new Set(), { parts: MAX_PARTS });
    return indented(text.split('\n').map(printable).join('\n'));
  } catch {
    return '[a value that cannot be read]';
  }
}
