// The entry of the utility process that e2e/specs/utility.spec.ts uses.
import { EipcError, serve } from 'eipc/utility';

const { Work } = await serve('Test');
let count = 0;

const dispatcher = Work.setImplementation({
  who: ({ origin, url, pageId }) => ({ origin, url, pageId, pid: process.pid }),
  now: (n) => {
    dispatcher.dispatchTold(n);
    return n;
  },
  tell: (n, { pageId }) => dispatcher.to(pageId).dispatchTold(n),
  raise: () => dispatcher.updateCountStore(++count),
  fail: () => Promise.reject(new EipcError('BUSY', 'busy', { data: 1 })),
  crash: () => process.exit(3),
  async *flow() {
    yield* [1, 2, 3];
  },
  getInitialCountState: () => count,
});
