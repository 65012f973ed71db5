// A key goes only to pages that have asked for it and may have it, and is watched only while followed.
import { mayRead } from '../schema.js';
import { nameOf } from './story.js';

export function checkKeys(sim) {
  const follows = (page, api, key) =>
    [...page.listeners.values()].some((each) => each.api === api && each.key === key);
  /** Reads and listeners that a server may still know of. */
  let interests = [];
  sim.on('called', (call) => interests.push(call));
  sim.on('listening', (listener) => interests.push(listener));
  sim.on('rested', () => (interests = []));

  sim.on('sent', ({ pipe: { to }, marked }) => {
    for (const { mark } of marked.filter(
      ({ mark }) => to.page && mark.kind === 'state' && mark.key,
    )) {
      const { page } = to;
      const { api, key } = mark;
      const hasAsked = interests.some(
        (each) => each.page === page && each.api === api && each.key === key,
      );
      sim.expect(
        'key-followed',
        mayRead(api, key, page.id) && (hasAsked || follows(page, api, key) || page.isForger),
        () => `${page.realm.name} was sent ${nameOf(mark)}, of key ${key}`,
      );
    }
  });

  const watchers = [];
  const running = () => watchers.filter(({ by, signal }) => !signal.aborted && !by.realm.isOver);
  sim.on('watching', (watcher) => {
    const { by, key } = watcher;
    const isFirst = !running().some((each) => each.by === by && each.key === key);
    sim.expect('watch-once', isFirst, () => `key ${key} of ${by.api.name} is watched twice`);
    watchers.push(watcher);
  });
  const expectFollowers = () => {
    for (const { by, key } of running())
      sim.expect(
        'watch-ends',
        sim.pages.some((page) => page.isLive && (page.isForger || follows(page, by.api, key))),
        () => `key ${key} of ${by.api.name} is watched in ${by.realm.name}, with no follower`,
      );
  };
  for (const stage of ['rested', 'closed']) sim.on(stage, expectFollowers);
}
