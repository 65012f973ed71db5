import { setTimeout as pause } from 'node:timers/promises';
import { textOf } from '../cli/paths.js';
import type { Verdict } from './schemas.js';

const POLL_MS = 200;

/** Holds a watching build back while the schema has problems, so that its host sees no end at all. */
export async function untilMended(
  judge: () => Verdict,
  report: (problems: string) => void,
): Promise<Verdict> {
  for (;;) {
    const verdict = judge();
    if (!verdict.problems) return verdict;
    const texts = (): string => JSON.stringify(verdict.files.map(textOf));
    const broken = texts();
    // An edit may have come while it was being judged.
    if (judge().problems !== verdict.problems) continue;
    report(verdict.problems);
    while (texts() === broken) await pause(POLL_MS);
  }
}
