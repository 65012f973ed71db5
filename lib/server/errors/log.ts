import { logText } from './log-text.js';

export function warn(message: string, ...details: unknown[]): void {
  console.warn('[eipc] %s', message, ...details.map(logText));
}

const MAX_LINES_PER_SUBJECT = 5;
const logged = new WeakMap<object, Set<string>>();

/** Pages can trigger these at will, so each subject gets a few lines for the life of the app. */
export function warnOnce(
  subject: object,
  topic: string,
  describe: () => [message: string, ...details: unknown[]],
): void {
  const topics = logged.get(subject) ?? new Set();
  if (topics.has(topic) || topics.size >= MAX_LINES_PER_SUBJECT) return;
  logged.set(subject, topics.add(topic));
  warn(...describe());
}

/** An uncaught error in main opens a dialog, which no page may be able to cause. */
export function reportingFaults(subject: object, work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    warnOnce(subject, 'internal', () => ['A message from a page could not be handled:', error]);
    return false;
  }
}
