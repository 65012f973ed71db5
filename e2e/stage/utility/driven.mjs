// Runs a test's function in a utility process, on a stage that asks driver.cjs for main's part.
import { EventEmitter, on } from 'node:events';
import { createRequire } from 'node:module';
import { setTimeout as pause } from 'node:timers/promises';
import { runInThisContext } from 'node:vm';
import { EipcError, serve } from 'eipc/utility';

const requests = new EventEmitter();
const answers = new Map();

const ask = (name, ...args) =>
  new Promise((resolve, reject) => {
    const id = answers.size;
    answers.set(id, ({ value, stack }) => (stack ? reject(new Error(stack)) : resolve(value)));
    requests.emit('request', { id, name, args });
  });

/** Tests set up without waiting, so those steps queue here, and the first window waits for them. */
let setUp = Promise.resolve();
const later = (step) => void (setUp = setUp.then(step));
const byName = (make) => new Proxy({}, { get: (_, name) => make(name) });

function register(body, options) {
  let served;
  later(async () => {
    await ask('register', body, options);
    served = await serve('Test');
  });
  return byName((name) => ({
    setImplementation(implementation) {
      let dispatcher;
      later(() => {
        dispatcher = served[name].setImplementation(implementation);
        return ask('runIn', name);
      });
      return byName((method) => (...args) => {
        const act = () => dispatcher[method](...args);
        return dispatcher ? act() : later(act);
      });
    },
  }));
}

const stageWith = (userData) => ({
  EipcError,
  pause,
  register,
  require: createRequire(import.meta.url),
  electron: { app: { getPath: () => userData } },
  async open(...args) {
    await setUp;
    const { id, pid } = await ask('open', ...args);
    return {
      id,
      webContents: { getOSProcessId: () => pid },
      reload: () => ask('window', id, 'reload'),
      close: () => ask('window', id, 'close'),
    };
  },
  run: ({ id }, action, ...args) => ask('run', id, `${action}`, ...args),
  async until(condition) {
    while (!(await condition())) await pause(5);
  },
});

/** A test may keep things on it from one function to the next. */
let stage;

(await serve('Stage')).Driver.setImplementation({
  async *run(source, args, userData) {
    const asked = on(requests, 'request');
    runInThisContext(`(${source})`)((stage ??= stageWith(userData)), ...args).then(
      (result) => requests.emit('request', { result }),
      (error) => requests.emit('error', error),
    );
    for await (const [request] of asked) yield request;
  },
  answer: (id, outcome) => answers.get(id)(outcome),
});
