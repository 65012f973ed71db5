import fc from 'fast-check';

/** Seeded and quick. For a long search: PROPERTY_RUNS=50000 PROPERTY_SEED=2 npm test -- unit propert */
export const settings = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 300),
};
export const timeout = Math.max(60_000, settings.numRuns * 50);

export const anyKey = fc.oneof(
  fc.constantFrom(
    '__proto__',
    'constructor',
    'prototype',
    'toString',
    'length',
    '0',
    '7',
    '',
    'a',
    'b',
  ),
  fc.string(),
);
export const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('\ud800', 'a\udfff', '\n', '"', '\\'),
);

/** Plain data, with each value that JSON loses. */
export const plainData = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'small' },
    fc.oneof(
      fc.constantFrom(null, undefined, true, false, -0, 0, NaN),
      fc.double(),
      fc.integer({ min: -9, max: 9 }),
      anyText,
      fc.date({ noInvalidDate: true }),
    ),
    fc.array(tie('value'), { maxLength: 6 }),
    fc.array(fc.tuple(anyKey, tie('value')), { maxLength: 5 }).map(Object.fromEntries),
  ),
})).value;

/** Whatever structured clone carries. */
export const cloneable = fc.oneof(
  plainData,
  fc.anything({
    key: anyKey,
    withBigInt: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withSparseArray: true,
    withNullPrototype: true,
    withBoxedValues: true,
  }),
  plainData.map((shared) => [shared, { shared }]),
  plainData.map((extra) => Object.assign([1], { extra })),
);

/** Equal strings mean equal values, down to key order, -0, holes and shared references. */
export function fingerprint(value, seen = new Map()) {
  if (typeof value !== 'object' || value === null)
    return `${typeof value} ${Object.is(value, -0) ? '-0' : JSON.stringify(String(value))}`;
  if (seen.has(value)) return `#${seen.get(value)}`;
  seen.set(value, seen.size);
  const kind = Object.prototype.toString.call(value);
  const isCollection = value instanceof Map || value instanceof Set;
  const inner = isCollection
    ? [...value]
    : Array.isArray(value)
      ? value.length
      : kind === '[object Object]' || ArrayBuffer.isView(value)
        ? 0
        : value.valueOf();
  const isOdd = kind === '[object Object]' && Object.getPrototypeOf(value) !== Object.prototype;
  return `${kind}${isOdd ? '!' : ''}(${fingerprint(inner, seen)}|${Object.keys(value).map((key) => `${JSON.stringify(key)}:${fingerprint(value[key], seen)}`)})`;
}
