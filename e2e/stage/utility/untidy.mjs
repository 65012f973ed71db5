// An entry as apps write them: with a lock, a helper, output, a crash reporter and a bad first start.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { serve } from 'eipc/utility';

const { LOCK, FAILS_ONCE, HAS_LOGGER, LISTENS_ONCE, IS_SLOW } = process.env;

if (HAS_LOGGER) process.on('unhandledRejection', () => {});
if (LISTENS_ONCE)
  process.parentPort.once('message', ({ data, ports }) => ports[0].postMessage(`once on ${data}`));

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

const wasLocked = existsSync(LOCK) && isRunning(Number(readFileSync(LOCK, 'utf8')));
const isFirst = !existsSync(LOCK);
writeFileSync(LOCK, `${process.pid}`);
// It takes a while to close its database.
process.on('SIGTERM', () => setTimeout(() => process.exit(0), 500));

serve('Test').then(async ({ Untidy }) => {
  if (IS_SLOW) {
    void Promise.reject(new Error('no telemetry'));
    await new Promise((resolve) => setTimeout(resolve, 2500));
  }
  if (FAILS_ONCE && isFirst) throw new Error('no database');
  Untidy.setImplementation({
    wasLocked: () => wasLocked,
    pid: () => process.pid,
    hang: () => new Promise(() => {}),
    spawnHelper: () => spawn('sleep', ['60'], { detached: true, stdio: 'ignore' }).pid,
    print() {
      for (const stream of [1, 2]) {
        for (let left = 2 ** 21; left > 0;) {
          try {
            left -= writeSync(stream, 'x'.repeat(4096));
          } catch (error) {
            if (error.code !== 'EAGAIN') throw error;
          }
        }
      }
    },
    startReporter() {
      process.parentPort.on('message', ({ data, ports }) =>
        ports[0]?.postMessage(`report on ${data}`),
      );
      // Shaped like a message of eipc's.
      process.parentPort.postMessage({ type: 'threw', isReporter: true });
    },
  });
});
