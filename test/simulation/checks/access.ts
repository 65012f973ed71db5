// Nothing comes from a page without access, and nothing reaches one.
import { nameOf } from './story.js';

const LAST_CALLS_MS = 2000;

export function checkAccess(sim) {
  const { scheduler, host } = sim;
  /** A process may go by what main had told it when it last read. */
  const knownHere = () => scheduler.knownAsOf(scheduler.realm, host.main);
  const isInMain = () => scheduler.realm === host.main;

  sim.on('entered', (call) => {
    const { page, api, side, madeAt, forgery } = call;
    if (!page) return;
    const isLate = isInMain() && scheduler.now > page.leftAt + LAST_CALLS_MS;
    const passes = page.passes.get(api).everSince(call.isForwarded ? madeAt : knownHere());
    // Only an honest client makes main wait for the word of a pushState.
    const isAtFitUrl = page.isForger || page.isAtFitUrl.get(api).everSince(madeAt);
    const isOwn = !(api.isUnbridged && side === 'page') && !forgery?.includes('token');
    if (!page.isLive) sim.reach("a page's last call");
    sim.expect(
      'nothing-in',
      passes && isAtFitUrl && isOwn && !isLate,
      () => `${nameOf(call)} from ${page.realm.name} ran in ${scheduler.realm.name}`,
    );
  });

  sim.on('read', ({ api, page }) => {
    // Main's gate may have let these in long before, and what they give is checked on its way out.
    if (
      !page ||
      api.hasMiddleware ||
      (!isInMain() && (api.isForwarded || api.hasMoved || page.isForger))
    )
      return;
    sim.expect(
      'nothing-in',
      page.passes.get(api).everSince(knownHere()),
      () => `${page.realm.name} read the store of ${api.name}`,
    );
  });

  sim.on('settled', ({ kind, api, reply, outcome }) => {
    if (kind !== 'question' || outcome.error) return;
    sim.expect(
      'nothing-in',
      reply.from.passes.get(api).everSince(scheduler.tick),
      () => `main took an answer from ${reply.from.realm.name}`,
    );
  });

  /** By mark: the pages that it has rightly been sent to. A sync reply brings those along again. */
  const cleared = new Map();
  const clear = (mark, page) => cleared.set(mark, (cleared.get(mark) ?? new Set()).add(page));
  /** By mark: what its process knew when it handed it to main, which passes it on unread. */
  const relayed = new Map();
  sim.on('sent', ({ from, pipe, marked }) => {
    const { page } = pipe.to;
    for (const { mark } of marked) {
      const { api } = mark;
      if (from.process && !page && !mark.isForwarded) relayed.set(mark, knownHere());
      if (!page) continue;
      const isAgain = !pipe.isPort && cleared.get(mark)?.has(page);
      const since = (isInMain() && !pipe.isPort && relayed.get(mark)) || knownHere();
      const mayHear = isAgain || page.hears.get(api).everSince(since);
      const isOwn = (mark.page ?? page) === page && !(api.isUnbridged && pipe.side === 'page');
      sim.expect(
        'nothing-out',
        mayHear && isOwn,
        () => `${from.name} sent ${nameOf(mark)} to ${page.realm.name}`,
      );
      clear(mark, page);
    }
  });

  sim.on('sent in vain', ({ pipe: { to }, data }) => {
    for (const { mark } of to.page ? sim.marks.in(data) : [])
      if (to.page.hears.get(mark.api).everSince(knownHere())) clear(mark, to.page);
  });

  sim.on('probed', ({ page, api, madeAt }, [real, unknown]) => {
    if (page.passes.get(api).everSince(madeAt)) return;
    sim.expect(
      'no-names',
      real === unknown,
      () => `a forbidden route gave ${real}, and one that does not exist gave ${unknown}`,
    );
  });
}
