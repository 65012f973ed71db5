export const EXIT = { ok: 0, problems: 1, wrongCall: 2 } as const;

/** The command was called wrongly, as opposed to finding something wrong. */
export class UsageError extends Error {}
