// Events arrive once, in order, and before the reply of the call that sent them.
import { isSteady } from './calls.js';
import { nameOf } from './story.js';

export function checkEvents(sim) {
  const { app } = sim;

  const latest = new Map();
  sim.on('heard', ({ page, side }, event) => {
    const { api, by } = event;
    if (event.kind !== 'event' || page.isForger || !isSteady(event)) return;
    const way = `${page.id} ${side} ${by.realm.name} ${by.realm.process ? api.isDirect : ''}`;
    const last = latest.get(way);
    const isNext = !last || last.by.realm !== by.realm || last.id < event.id;
    sim.expect('event-order', isNext, () => `${nameOf(event)} came after ${nameOf(last)}`);
    latest.set(way, event);
  });

  /** Whether it has listened since `tick`, and nothing has happened that would lose it an event. */
  const wasDue = ({ page, api, since }, event, tick) =>
    since <= tick &&
    api.movedAt < tick &&
    page.isInGoodStanding &&
    page.hasHadAccess(api, tick) &&
    app.implementationOf(api) === event.by;

  const listenersOf = ({ api }) =>
    sim.pages
      .flatMap(({ listeners }) => [...listeners.values()])
      .filter((listener) => listener.kind === 'event' && listener.api === api);

  sim.on('settled', (call) => {
    const { echo, page, side, outcome, madeAt, kind } = call;
    // A blocked page may hear later if much was on its way to it.
    if (!echo || outcome.error || !isSteady(call) || (kind === 'sync' && page.wasFlooded)) return;
    for (const listener of listenersOf(echo)) {
      if (listener.page !== page || listener.side !== side) continue;
      if (!wasDue(listener, echo, madeAt)) continue;
      sim.expect(
        'event-before-reply',
        listener.heard.includes(echo),
        () => `${nameOf(call)} was answered before its ${nameOf(echo)}`,
      );
    }
  });

  const dispatched = [];
  sim.on('dispatched', (event) => event.kind === 'event' && dispatched.push([event, sim.calmAt]));
  sim.on('rested', () => {
    for (const [event, calmAt] of dispatched) {
      if (event.by.setAt > calmAt) continue;
      for (const listener of listenersOf(event).filter((each) => wasDue(each, event, calmAt)))
        sim.expect(
          'event-lost',
          listener.heard.includes(event),
          () => `${listener.page.realm.name} never heard ${nameOf(event)}`,
        );
    }
  });
}
