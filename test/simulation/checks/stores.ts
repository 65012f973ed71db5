// An older state never replaces a newer one, and each follower ends with the latest.
import { mayRead } from '../schema.js';
import { nameOf } from './story.js';

export function checkStores(sim) {
  const { app } = sim;

  const expectNoOlder = (page, state, shown) => {
    // Each implementation has its own state, but a process that has died comes before its successor.
    const isRestart = ({ by }) => by.realm.name === state.by.realm.name && by.realm.process;
    const newer = shown.find(
      (each) => each.id > state.id && (each.by === state.by || isRestart(each)),
    );
    sim.expect(
      'store-back',
      !newer || page.isForger,
      () => `${page.realm.name} got ${nameOf(state)} after ${nameOf(newer)}`,
    );
  };

  sim.on('heard', ({ page, heard }, state) => {
    if (state.kind === 'state') expectNoOlder(page, state, heard);
  });

  const followers = () =>
    sim.pages
      .filter((page) => page.isInGoodStanding)
      .flatMap(({ listeners }) => [...listeners.values()])
      .filter(({ kind, page, api }) => kind === 'state' && page.hears.get(api).value)
      .filter(({ page, api, key }) => mayRead(api, key, page.id));

  const expectLatest = (rule, { page, api, key, heard }) => {
    const latest = app.implementationOf(api)?.states.get(key);
    if (api.place !== 'nowhere')
      sim.expect(
        rule,
        latest && heard.at(-1) === latest,
        () => `${page.realm.name} shows #${heard.at(-1)?.id} of ${api.name}, not #${latest?.id}`,
      );
  };

  // A process's exit can overtake its word that it is ready.
  let hasStartFailed = false;
  sim.on('logged', (line) => (hasStartFailed ||= line.includes('before it called')));

  // A failed read leaves the last state until the next update, and nothing tells of a flag.
  sim.on('rested', () => {
    for (const follower of followers()) {
      const { page, api, since } = follower;
      const mayHaveFailed = app.entries[api.place]?.runs.some(
        ({ hasStarted, temper }) => !hasStarted || temper === 'stuck',
      );
      const mayHaveMissed = api.hasFlag && !page.hasHadAccess(api, since);
      if (!mayHaveFailed && !hasStartFailed && !mayHaveMissed && !page.wasNearLimit)
        expectLatest('store-catches-up', follower);
    }
  });
  // A key whose read was refused is sent no update.
  const mayBeRefused = ({ page, api, key, since }) =>
    key && (page.wasNearLimit || (api.hasFlag && !page.hasHadAccess(api, since)));
  sim.on('updated', () => {
    for (const each of followers()) if (!mayBeRefused(each)) expectLatest('store-converges', each);
  });
}
