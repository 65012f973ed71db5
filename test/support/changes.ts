import fc from 'fast-check';
import { isObject, isPlainObject, put } from '../../lib/wire/objects.js';

const isContainer = (value) => Array.isArray(value) || isPlainObject(value);

function walk(value, path) {
  for (const step of path) {
    const keys = isContainer(value) ? Object.keys(value) : [];
    const inner = value?.[keys[step % keys.length]];
    if (keys.length > 0 && isObject(inner)) value = inner;
  }
  return value;
}

const keyIn = (target, at) => Object.keys(target)[at % Object.keys(target).length] ?? '0';

/** Changes what cannot be frozen. */
export function scribble(value) {
  if (value instanceof Date) value.setTime(Math.trunc(+value / 2) + 1);
  else if (value instanceof Uint8Array) value.fill(value[0] + 1);
  else if (value instanceof Map) value.set('scribbled', value.size);
  else if (value instanceof Set) value.add(`scribbled ${value.size}`);
}

export function scribbleAll(value, seen = new Set()) {
  if (!isObject(value) || seen.has(value)) return;
  seen.add(value);
  if (isContainer(value)) for (const part of Object.values(value)) scribbleAll(part, seen);
  else scribble(value);
}

const ON_LISTS = [
  (list) => list.reverse(),
  (list) => list.shift(),
  (list) => list.pop(),
  (list, at) => list.push(...list.splice(at % 3, 1)),
  (list, at, fresh) => list.unshift(fresh),
  (list, at, fresh) => list.splice(at % 3, at % 2, fresh),
  (list, at) => list.length > 0 && list.push(list[at % list.length]),
  (list) => scribble(list.shift()),
  (list) => (list.length = 0),
];

const ON_CONTAINERS = [
  (target, at, fresh) => put(target, keyIn(target, at), fresh),
  (target, at) => Array.isArray(target) || delete target[keyIn(target, at)],
  (target, at) => {
    const [key, other] = [keyIn(target, at), keyIn(target, at + 1)];
    const [first, second] = [target[key], target[other]];
    put(target, key, second);
    put(target, other, first);
  },
  (target, at) => {
    const part = target[keyIn(target, at)];
    if (isContainer(part))
      put(target, keyIn(target, at), Array.isArray(part) ? part.slice(1) : { ...part });
  },
  (target) => Object.values(target).forEach(scribble),
];

const path = fc.array(fc.nat(5), { maxLength: 4 });

/** Steps that change a state in place, validly or not. `donor` is a value of the same type. */
export const anyChanges = fc.array(fc.record({ path, kind: fc.nat(99), at: fc.nat(5) }), {
  maxLength: 3,
});

export function applyChanges(state, changes, donor) {
  for (const { path, kind, at } of changes) {
    const target = walk(state, path);
    const source = walk(structuredClone(donor), path);
    const fresh = isContainer(source) ? Object.values(source)[0] : source;
    const steps = Array.isArray(target) ? [...ON_LISTS, ...ON_CONTAINERS] : ON_CONTAINERS;
    if (isContainer(target)) steps[kind % steps.length](target, at, fresh);
    else scribble(target);
  }
}
