const MAX_COMPARED_LENGTH = 64;

/** Edits between two words, where swapping neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        above[j]! + 1,
        row[j - 1]! + 1,
        above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? rows[i - 2]![j - 2]! + 1 : Infinity,
      );
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

/** ` Did you mean "x"?` for the nearest candidate, or nothing if none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  if (word.length > MAX_COMPARED_LENGTH) return '';
  let nearest: string | undefined;
  let limit = Math.floor(word.length / 3) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance <= limit && distance < word.length) [nearest, limit] = [candidate, distance - 1];
  }
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}

/** The nearest match if there is one, else all the choices. */
export function suggestOrList(word: string, choices: readonly string[]): string {
  return didYouMean(word, choices) || ` Choose from: ${choices.join(', ')}.`;
}

/** `a, b or c` */
export function anyOf(choices: readonly string[]): string {
  return [choices.slice(0, -1).join(', '), choices.at(-1)].filter(Boolean).join(' or ');
}
