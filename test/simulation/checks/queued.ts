// A [Queued] event reaches a listener, and is not sent again once one has had it.
import { isSteady } from './calls.js';
import { nameOf } from './story.js';

/** One message may be answered with an event for each side, and a sync reply may repeat both. */
const MAX_COPIES = 4;

export function checkQueued(sim) {
  const { scheduler } = sim;
  /** By event. */
  const records = new Map();
  let unconfirmed = [];

  sim.on('dispatched', (event) => {
    if (event.kind === 'queued') records.set(event, { hearings: [], sends: [] });
  });

  sim.on('sent', ({ pipe, marked }) => {
    const { page } = pipe.to;
    for (const { mark } of marked.filter(({ mark }) => page && records.has(mark))) {
      const { sends } = records.get(mark);
      sends.push({ page, tick: scheduler.tick });
      const copies = sends.filter((each) => each.page === page && each.tick === scheduler.tick);
      sim.expect(
        'small-work',
        copies.length <= MAX_COPIES,
        () => `one message had ${nameOf(mark)} sent ${copies.length} times`,
      );
    }
  });

  // Main holds the queue of a forwarded interface, so a death loses only what had not reached it.
  sim.on('arrived', ({ from, marked }) => {
    for (const { mark } of marked)
      if (
        records.has(mark) &&
        mark.api.isForwarded &&
        from.process &&
        !from.process.isKilled &&
        !from.process.hasExited
      )
        records.get(mark).isInMain = true;
  });

  sim.on('calm', () => {
    for (const hearing of unconfirmed) hearing.isConfirmed = hearing.listener.page.isInGoodStanding;
    unconfirmed = [];
  });

  sim.on('heard', (listener, event) => {
    if (event.kind !== 'queued') return;
    const { hearings, sends } = records.get(event);
    // A page that goes while its confirmation is on the way leaves the event to the next.
    const earlier = hearings.find(
      (each) =>
        (each.isConfirmed || each.listener.page.isInGoodStanding) &&
        (each.listener === listener || each.tick < listener.since),
    );
    if (listener.since > event.madeAt) sim.reach('a queued event that waited');
    sim.expect(
      'queued-once',
      !earlier || !isSteady(event),
      () =>
        `${listener.page.realm.name} heard ${nameOf(event)}, which ${earlier.listener.page.realm.name} had had`,
    );
    // One that another listener left unheard may come after later ones.
    const last = listener.heard.findLast(({ by }) => by === event.by);
    if (last && sends.every(({ page }) => page === listener.page) && sends.length === 1)
      sim.expect(
        'queued-order',
        last.id < event.id || listener.page.isForger,
        () => `${nameOf(event)} came after ${nameOf(last)}`,
      );
    hearings.push({ listener, tick: scheduler.tick });
    unconfirmed.push(hearings.at(-1));
  });

  sim.on('drained', () => {
    for (const [event, { hearings, sends, isInMain }] of records) {
      const isDropped = !isSteady(event) || (event.by.realm.isOver && !isInMain);
      // A forger's client may confirm what its listener never had.
      if (isDropped || sends.some(({ page }) => page.isForger)) continue;
      sim.expect('queued-lost', hearings.length > 0, () => `nobody heard ${nameOf(event)}`);
    }
  });
}
