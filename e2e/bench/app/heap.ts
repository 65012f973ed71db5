import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Main's heap after a full collection. The flag is set late, since it would slow a cold start. */
export function liveHeapBytes(): number {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return process.memoryUsage().heapUsed;
}
