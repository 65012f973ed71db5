import { isObject, kindOf, type Fields } from '../wire/objects.js';
import { quote } from '../wire/quote.js';

/** A platform object keeps its contents out of its properties, so a copy of those would be empty. */
function isOfAppClass(value: object, kind: string): boolean {
  const { constructor } = value;
  const builtIn = (globalThis as Fields)[kind];
  if (typeof constructor !== 'function' || kind === 'Map' || kind === 'Set') return false;
  if (ArrayBuffer.isView(value) || (typeof builtIn === 'function' && value instanceof builtIn))
    return false;
  return !Function.prototype.toString.call(constructor).includes('[native code]');
}

/** Plain objects, proxies of them and instances of an app's classes, but no array, Map or Date. */
export function isFieldHolder(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  if (Object.getPrototypeOf(value) === Object.prototype) return true;
  const kind = kindOf(value);
  return kind === 'Object' || (Symbol.toStringTag in value && isOfAppClass(value, kind));
}

/** Stands, in main, for the value at which a page's own walk stopped. No type accepts it. */
export class Misfit {
  constructor(readonly kind: string) {}
}

export const HOLE = 'hole';

export function describeKind(value: unknown): string {
  if (value === null || Number.isNaN(value)) return `${value}`;
  if (typeof value !== 'object') return typeof value;
  if (value instanceof Misfit) return value.kind;
  if (Array.isArray(value)) return 'array';
  return isFieldHolder(value) ? 'object' : kindOf(value);
}

interface Path {
  key: unknown;
  rest: Path | undefined;
}

/** Why a value does not fit. It holds the place and the kind, never the value, which may be secret. */
export class Fault {
  constructor(
    /** Completes "expected ...". */
    readonly expected: string,
    /** The kind of value that came, if that is what is wrong. */
    readonly got?: string,
    readonly path?: Path,
  ) {}

  /** The same fault, seen from the container that holds the value at `key`. */
  within(key: unknown): Fault {
    return new Fault(this.expected, this.got, { key, rest: this.path });
  }
}

export const CLONEABLE = 'a value that can be cloned';

export const mismatch = (expected: string, value: unknown): Fault =>
  new Fault(expected, describeKind(value));

/** For a `catch` in a container, which other errors pass through. */
export const thrownWithin = (key: unknown, thrown: unknown): unknown =>
  thrown instanceof Fault ? thrown.within(key) : thrown;

const MAX_PATH_STEPS = 24;

function formatStep(key: unknown): string {
  if (typeof key === 'number') return `[${key}]`;
  if (typeof key !== 'string') return '[?]';
  return /^[A-Za-z_$][\w$]{0,63}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
}

/** The first step of a fault's path is the name of an argument, or a word such as "result". */
export function placeOf({ path }: Fault): string {
  const steps: string[] = [];
  for (let step = path?.rest; step; step = step.rest) steps.push(formatStep(step.key));
  if (steps.length > MAX_PATH_STEPS)
    steps.splice(MAX_PATH_STEPS / 2, steps.length - MAX_PATH_STEPS, '[...]');
  return `${path?.key ?? 'the end'}${steps.join('')}`;
}
