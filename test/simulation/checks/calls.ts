// Calls start in order and once, settle, and fail only for a cause.
import { isInternalFault } from '../adapter.js';
import { mayRead, NOTES } from '../schema.js';
import { nameOf } from './story.js';

const MAX_GAP_MS = 5000;

/** Whether its interface has stayed where the caller believed it to be. */
export const isSteady = ({ api, knownAsOf, madeAt }) => !(api.movedAt >= (knownAsOf ?? madeAt));

export function checkCalls(sim) {
  const { scheduler, host, app } = sim;

  const latest = new Map();
  sim.on('entered', (call) => {
    const { page, api } = call;
    const { realm } = scheduler;
    const isDelayed = call.dawdles && api.hasMiddleware && realm.process;
    if (!page || page.isForger || !isSteady(call) || isDelayed) return;
    const way = `${page.id} ${realm.name} ${realm.process ? api.isDirect : ''}`;
    const last = latest.get(way);
    sim.expect(
      'call-order',
      !(last?.id > call.id),
      () => `${nameOf(call)} started after ${nameOf(last)}`,
    );
    latest.set(way, call);
  });

  sim.on('started', (call) => {
    const { api } = call;
    const way = api.isForwarded ? 'through main' : 'directly';
    sim.reach(`${call.kind} in ${scheduler.realm.process ? `a process, ${way}` : 'main'}`);
    sim.expect('call-once', !call.hasStarted, () => `${nameOf(call)} ran twice`);
    call.hasStarted = true;
  });

  sim.on('given a path', (call, path) =>
    sim.expect('path-resolved', path === `${NOTES}/a`, () => `${nameOf(call)} got ${path}`),
  );

  sim.on('arrived', ({ from, pipe, marked }) => {
    if (from.page && pipe.to === host.main)
      for (const { mark } of marked) mark.reachedMainAt = scheduler.now;
  });
  sim.on('entered', (call) => {
    const waited = scheduler.now - call.reachedMainAt;
    if (scheduler.realm !== host.main || !(waited > 0)) return;
    sim.expect('early-wait', waited <= MAX_GAP_MS, () => `${nameOf(call)} waited ${waited} ms`);
  });

  const wasUnwell = ({ api, knownAsOf, madeAt }) =>
    app.entries[api.place]?.isWell.alwaysSince(knownAsOf ?? madeAt) === false;
  /** Its call may then reach the process between main's word of the loss and of the return. */
  const missedALoss = ({ api, page, knownAsOf }) =>
    api.isDirect && page.hears.get(api).hasEndedSince(knownAsOf);
  /** By code: what must have happened for an honest caller to get it. */
  const CAUSES = {
    OWN: (call) => call.throws,
    NOT_YOURS: ({ api, key, page }) => !mayRead(api, key, page.id),
    CANCELLED: (call) => call.controller.signal.aborted,
    TIMEOUT: (call) => call.timeout,
    DENIED: (call) =>
      !call.page.hasHadAccess(call.api, call.madeAt) ||
      missedALoss(call) ||
      !isSteady(call) ||
      call.page.isCutOff,
    GONE: (call) => wasUnwell(call) || !isSteady(call),
    NO_IMPLEMENTATION: (call) => wasUnwell(call) || !isSteady(call) || call.api.place === 'nowhere',
    RATE_LIMITED: (call) => call.page.wasNearLimit,
  };

  sim.on('settled', (call) => {
    const { kind, page, outcome, reply, items } = call;
    const { error, value } = outcome;
    sim.reach(error ? `error ${error.code}` : `result of ${kind}`);
    if (page?.isForger || (error && kind === 'question')) return;
    if (error) {
      const hasCause = page ? CAUSES[error.code]?.(call) : wasUnwell(call) || !isSteady(call);
      const rule = error.code === 'DENIED' ? 'honest-denied' : 'error-cause';
      return sim.expect(rule, hasCause, () => `${nameOf(call)}: ${error.code}, ${error.message}`);
    }
    const isRight = items
      ? items.length === call.length && items.every(({ index }, at) => index === at)
      : sim.marks.of(value) === reply ||
        (sim.marks.of(value).kind === 'state' && sim.marks.of(value).key === call.key);
    sim.expect('right-result', isRight, () => `${nameOf(call)} gave another's result, or a part`);
  });

  sim.on('rested', () => {
    for (const call of sim.calls.filter(({ page }) => page?.isLive !== false))
      sim.expect('calls-settle', call.outcome, () => `${nameOf(call)} never settled`);
  });

  sim.on('logged', (line) => sim.expect('no-throw', !isInternalFault(line), () => line));
  // A store's first read reports its failure this way.
  sim.on('reported', (error) => sim.expect('no-throw', error.code in CAUSES, () => error.stack));
}
