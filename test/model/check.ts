// What the manual says of checking a value, choosing a branch and editing, in the plainest way.
// Nothing in this folder's model imports the product.
import { TRANSFORMS } from './types.js';

/** A value of the state. Anything else in a draft is what the app wrote. */
export class Old {
  wasWrittenTo = false;

  /** `place` is the declared type, and `own` the branch of it that the value is known to have. */
  constructor(
    public value,
    public place,
    public own = place,
  ) {}
}

export const isObject = (value) => typeof value === 'object' && value !== null;
export const isContainer = (value) => isObject(value) && !(value instanceof Date);
export const contentsOf = (part) => (part instanceof Old ? part.value : part);

function mapParts(value, change) {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map((item) => change(item));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part)]));
}

export const plain = (part) => mapParts(contentsOf(part), plain);

const copy = (part) =>
  part instanceof Old ? new Old(mapParts(part.value, copy), part.place, part.own) : part;

const isIntact = (part) =>
  !(part instanceof Old) ||
  (!part.wasWrittenTo && (!isContainer(part.value) || Object.values(part.value).every(isIntact)));

const isSameType = (a, b) => (a.body ?? a.text) === (b.body ?? b.text);
const holdsReference = (type) => JSON.stringify(type).includes('"reference"');

/** Gives the new state with what it cost, or undefined if the value does not fit. */
export function check(type, part) {
  const value = contentsOf(part);
  const isOld = part instanceof Old;
  const fit = (output, cost) => ({ state: new Old(output, type), dropped: 0, crossed: 0, ...cost });
  if (type.kind === 'nullable')
    return value === null || value === undefined ? fit(null) : check(type.inner, part);
  if (
    isOld &&
    isIntact(part) &&
    value !== null &&
    [part.place, part.own].some((it) => isSameType(it, type))
  )
    return { ...fit(), state: Object.assign(copy(part), { place: type }) };
  if (type.kind === 'union') return checkUnion(type, part);

  const leavesReference =
    isOld &&
    isIntact(part) &&
    (part.own.kind === 'reference' || (part.own.kind === 'union' && holdsReference(part.own)));
  const entersReference = isOld && type.kind === 'reference' && !isSameType(part.own, type);
  const crossed = leavesReference || entersReference ? 1 : 0;
  if (type.kind === 'literal') return value === type.tag ? fit(value, { crossed }) : undefined;
  if (type.kind === 'primitive')
    return typeof value === type.text ? fit(value, { crossed }) : undefined;
  if (type.kind === 'reference') {
    const output = TRANSFORMS[type.text](plain(part));
    return output === undefined ? undefined : fit(output, { crossed });
  }

  const isList = type.kind === 'list' || type.kind === 'tuple';
  if (!isContainer(value) || Array.isArray(value) !== isList) return undefined;
  if (type.kind === 'tuple' && value.length !== type.items.length) return undefined;
  const fields =
    type.fields ?? Object.keys(value).map((key) => ({ key, type: type.item ?? type.items[key] }));
  const result = fit(isList ? [] : {}, { crossed });
  result.dropped = Object.keys(value).filter((key) => !fields.some((it) => it.key === key)).length;
  for (const { key, type: inner, isOptional, fallback } of fields) {
    if (isOptional && !(key in value)) continue;
    const checked = check(inner, key in value ? value[key] : fallback);
    if (!checked) return undefined;
    result.state.value[key] = checked.state;
    result.dropped += checked.dropped;
    result.crossed += checked.crossed;
  }
  return result;
}

function checkUnion(type, part) {
  const [best] = type.branches
    .map((branch) => check(branch, part))
    .filter(Boolean)
    .sort((a, b) => a.dropped - b.dropped || a.crossed - b.crossed);
  if (!best) return undefined;
  const { value, own } = best.state;
  return { ...best, state: new Old(value, type, isObject(value) ? own : type) };
}
