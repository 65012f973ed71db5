// Implements the `Work` of work.ts.
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { EipcError, serve } from 'eipc/utility';

const { Work } = await serve('Test');
const marks = [];
let count = 0;

const mark = (label) => marks.push(label) && 'treasure';

const dispatcher = Work.setImplementation({
  mark,
  markNow: (label) => void mark(label),
  marks: () => marks,
  who: ({ origin, url, pageId }) => ({ origin, url, pageId, pid: process.pid }),
  now: (n) => {
    dispatcher.dispatchTold(n);
    return n;
  },
  tell: (n, { pageId }) => (pageId ? dispatcher.to(pageId) : dispatcher).dispatchTold(n),
  raise: () => dispatcher.updateCountStore(++count),
  fail: () => Promise.reject(new EipcError('BUSY', 'busy', { data: 1 })),
  crash: () => process.exit(3),
  crashNow: () => process.exit(3),
  spin() {
    for (;;);
  },
  exhaust() {
    for (const kept = []; ;) kept.push(new Array(1e6).fill(kept));
  },
  async awaitFile(file) {
    while (!existsSync(file)) await pause(5);
  },
  blockUntil(file) {
    while (!existsSync(file));
  },
  writeFile: (file) => writeFileSync(file, ''),
  async *flow() {
    yield* [1, 2, 3];
  },
  getInitialCountState: () => count,
});
