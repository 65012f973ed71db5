/** Deep equality for the loads' data, in main and in the page. */
export function isSame(actual: unknown, expected: unknown): boolean {
  if (typeof expected !== 'object' || expected === null) return actual === expected;
  if (typeof actual !== 'object' || actual === null) return false;
  if (expected instanceof Uint8Array)
    return actual instanceof Uint8Array && hasSameBytes(actual, expected);
  const fields = Object.entries(expected);
  return (
    Array.isArray(actual) === Array.isArray(expected) &&
    Object.keys(actual).length === fields.length &&
    fields.every(([key, value]) => isSame(Reflect.get(actual, key), value))
  );
}

function hasSameBytes(actual: Uint8Array, expected: Uint8Array): boolean {
  for (let at = 0; at < expected.length; at++) if (actual[at] !== expected[at]) return false;
  return actual.length === expected.length;
}
