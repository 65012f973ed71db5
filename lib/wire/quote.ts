const MAX_QUOTED_LENGTH = 200;

/** Text from a page stays on one line and does nothing to a terminal. */
export function quote(value: unknown): string {
  const text = JSON.stringify(
    typeof value === 'string' ? value.slice(0, MAX_QUOTED_LENGTH) : value,
  );
  return text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, '\ufffd');
}
