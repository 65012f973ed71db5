// A forger is cut off for good, and an honest page only if it falls far behind what it is sent.
import { isCutOffNotice, MALFORMED } from '../adapter.js';
import { RESERVE } from './accounts.js';
import { nameOf } from './story.js';

export function checkCutOffs(sim) {
  const { scheduler } = sim;
  /** By page: the tick from which every server knows. */
  const cutOffAt = new Map();
  const culprits = new Set();
  let unreadEvents = 0;
  let notices = 0;

  // Calls and replies can be refused, so only events may overdraw an account. Both sides get them.
  sim.on('dispatched', ({ text }) => {
    unreadEvents += 2 * text.length;
    if (unreadEvents > RESERVE / 2) for (const page of sim.pages) page.mayBeOverdrawn = true;
  });
  sim.on('calm', () => {
    unreadEvents = 0;
    for (const page of sim.pages)
      if (page.isCutOffInMain && !cutOffAt.has(page)) cutOffAt.set(page, scheduler.tick);
  });
  sim.on('stepped', () => {
    for (const page of sim.pages.filter(({ isCutOff }) => isCutOff)) {
      sim.reach(page.isForger ? 'a forger cut off' : 'an overdrawn page cut off');
      sim.expect(
        'honest-cut-off',
        page.isForger || page.mayBeOverdrawn,
        () => `${page.realm.name} was cut off`,
      );
    }
  });

  sim.on('forged', ({ page, forgery, api }) => {
    page.hasSaidHelloAgain ||= forgery === 'a second hello';
    // What names a link that has ended, or bears an old token, is turned away unread.
    const isRead = !page.hasSaidHelloAgain && api.place === 'main' && !api.hasMoved;
    if (forgery in MALFORMED && isRead) culprits.add(page);
  });

  const isAfterCutOff = ({ page, madeAt }) => madeAt > cutOffAt.get(page);
  sim.on('entered', (call) =>
    sim.expect('stays-cut-off', !isAfterCutOff(call), () => `${nameOf(call)} ran`),
  );
  sim.on('settled', (call) => {
    const code = call.outcome.error?.code;
    if (isAfterCutOff(call) && code !== 'CANCELLED' && code !== 'TIMEOUT')
      sim.expect('stays-cut-off', code === 'DENIED', () => `${nameOf(call)} gave ${code}`);
  });

  sim.on(
    'refused',
    (refusal, module) => (notices += module === 'Plain' && isCutOffNotice(refusal)),
  );
  sim.on('rested', () => {
    for (const page of [...culprits].filter((each) => each.isLive && !each.hasSaidHelloAgain))
      sim.expect('forger-cut-off', page.isCutOff, () => `${page.realm.name} is still served`);
    const cut = sim.pages.filter(({ isCutOff }) => isCutOff);
    const least = cut.filter(
      (page) => page.isCutOffInMain && page.isLive && !page.hasSaidHelloAgain,
    ).length;
    sim.expect(
      'told-once',
      notices >= least && notices <= cut.length,
      () => `onRefused heard ${notices} times of ${cut.length} pages`,
    );
  });
}
