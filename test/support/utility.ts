import { configureApp } from 'eipc/testing';
import { serve } from 'eipc/utility';
import { vi } from 'vitest';
import { currentHub } from '../../lib/main/hub.js';

/** Makes `start` the script of every entry. Gives the record of its runs. */
export function entryIs(start) {
  const loadEntry = vi.fn(start);
  configureApp({ loadEntry });
  return loadEntry;
}

/** An entry that implements interfaces of module `Test`. `dispatchers` are those of its last run. */
export function serving(implementations, options = undefined) {
  const dispatchers = {};
  const runs = entryIs(async () => {
    const served = await serve('Test', options);
    for (const [name, implementation] of Object.entries(implementations))
      dispatchers[name] = served[name].setImplementation(implementation);
  });
  return { dispatchers, runs };
}

/** Gives the list to which each process is added as it starts. */
export function watchProcesses() {
  const { host } = currentHub();
  const processes = [];
  vi.spyOn(host, 'fork').mockImplementation((entry) => {
    processes.push(Object.getPrototypeOf(host).fork.call(host, entry));
    return processes.at(-1);
  });
  return processes;
}

/** The two ways from a page to a process, each with the options that choose it. */
export const WAYS = [
  ['directly', {}],
  ['through main', { middleware: (_, next) => next() }],
];

export const codeOf = (promise) =>
  promise.then(
    () => 'no error',
    ({ code }) => code,
  );

/** Lets every message arrive, over the several hops that a process adds. */
export async function settle() {
  for (let round = 0; round < 30; round++) await new Promise((resolve) => setImmediate(resolve));
}
