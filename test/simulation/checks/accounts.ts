// Each account says what is really kept, and that stays within the limits. What is kept is measured
// by following marked values: those that an implementation has, that lie unread on a port, or that
// went into a server and came out of it later.
import { idleBytes, untoldBytes } from '../adapter.js';
import { MB } from '../marks.js';

export const RESERVE = 16 * MB;
/** Generous, for all that goes with a value. */
const ENVELOPE = 4096;

const sum = (items, weigh) => [...items].reduce((total, item) => total + weigh(item), 0);
const weigh = ({ marked }) => sum(marked, ({ bytes }) => bytes);

/** A call may be kept as it came and as it is passed on, and so may each of its replies. */
const mostFor = ({ text, replyBytes = 0, kind, length }) =>
  2 * (text.length + ENVELOPE + (replyBytes + ENVELOPE) * (kind === 'stream' ? length : 1));

export function checkAccounts(sim) {
  const { scheduler, limits, host } = sim;
  const booked = (page, realm, field) => sum(page.books.get(realm) ?? [], (each) => each[field]);
  const serversOf = (page) => [...page.books.keys()].filter(({ isOver }) => !isOver);

  /** By call: where its implementation runs. */
  const running = new Map();
  /** Main counts what it passes on, until it gives the process up. */
  const runningAt = (server, page) =>
    [...running]
      .filter(([call, realm]) => call.page === page && !realm.isOver && !realm.process?.isKilled)
      .filter(([call, realm]) => (call.isForwarded ? host.main : realm) === server)
      .map(([call]) => call);

  sim.on('started', (call) => {
    if (!call.page) return;
    running.set(call, scheduler.realm);
    for (const server of serversOf(call.page)) {
      const { length } = runningAt(server, call.page);
      sim.expect('max-pending', length <= limits.maxPending, () => `${length} calls run at once`);
    }
  });
  sim.on('finished', (call) => running.delete(call));

  /** A page can give the receipt for a packet just before it reads it, so the first is left out. */
  const unreadAt = (server, page) =>
    scheduler.underWay.filter(
      (each) =>
        each.from === server &&
        each.pipe.to === page.realm &&
        each.pipe.isPort &&
        each !== each.pipe.messages[0],
    );

  const judge = ({ page, server, kept, bytes }) => {
    const describe = () => `${server.name} keeps ${kept} bytes for ${page.realm.name}`;
    if (kept > MB) sim.reach(`megabytes kept in ${server.process ? 'a process' : 'main'}`);
    sim.expect('held-bound', kept <= limits.maxHeldBytes + RESERVE, describe);
    sim.expect('account-too-low', kept <= bytes, () => `${describe()}, and counts ${bytes}`);
  };

  const samples = [];
  sim.on('stepped', () => {
    for (const page of sim.pages.filter((each) => !each.isCutOff)) {
      for (const server of serversOf(page)) {
        const calls = runningAt(server, page);
        const unread = page.hasSaidHelloAgain ? 0 : sum(unreadAt(server, page), weigh);
        const kept = unread + sum(calls, ({ text }) => text.length);
        const [bytes, pending] = ['heldBytes', 'pending'].map((field) =>
          booked(page, server, field),
        );
        samples.push({ page, server, tick: scheduler.tick, kept, bytes });
        judge(samples.at(-1));
        sim.expect(
          'account-too-low',
          calls.length <= pending,
          () => `${server.name} counts ${pending} of ${calls.length} calls`,
        );
        sim.expect(
          'held-bound',
          bytes <= limits.maxHeldBytes + RESERVE,
          () => `${server.name} counts ${bytes} bytes`,
        );
      }
    }
  });

  // Only when a value comes out of a server is it certain that it was kept there all along.
  const arrivals = new Map();
  sim.on('arrived', ({ from, pipe, marked }) => {
    for (const { mark } of from.page ? marked : [])
      arrivals.set(mark, { at: pipe.to, since: scheduler.tick });
  });
  const comeOut = (mark) => {
    const { at, since } = arrivals.get(mark) ?? {};
    arrivals.delete(mark);
    for (const sample of at ? samples : []) {
      if (sample.page !== mark.page || sample.server !== at || sample.tick < since) continue;
      sim.reach('a value that waited in a server');
      sample.kept += mark.text.length;
      judge(sample);
    }
  };
  sim.on('started', comeOut);
  sim.on('sent', ({ from, marked }) => from.page || marked.forEach(({ mark }) => comeOut(mark)));

  /** A cancelled call may still be waiting for its implementation. */
  const mayBeKept = (call) =>
    running.has(call) ||
    !call.outcome ||
    (!call.hasStarted && ['CANCELLED', 'TIMEOUT'].includes(call.outcome.error?.code));
  const openCallsOf = (page) => sim.calls.filter((call) => call.page === page && mayBeKept(call));

  /** By page: the most that all its traffic so far could weigh, and the stores that it may read. */
  const totals = new Map();
  const add = (page, bytes, stores = 0) => {
    const total = totals.get(page) ?? { bytes: 0, stores: 0 };
    totals.set(
      page,
      Object.assign(total, { bytes: total.bytes + bytes, stores: total.stores + stores }),
    );
    page.wasFlooded ||= total.bytes > Math.min(limits.maxHeldBytes / 4, 4 * MB);
    page.wasNearLimit ||= total.bytes > limits.maxHeldBytes;
  };
  const count = (page) => {
    page.wasNearLimit ||= openCallsOf(page).length + totals.get(page).stores > limits.maxPending;
  };
  sim.on('sent', (message) => {
    const { page } = message.pipe.to;
    if (page) add(page, 2 * weigh(message) + ENVELOPE);
  });
  sim.on('called', (call) => {
    if (!call.page) return;
    add(call.page, mostFor(call));
    count(call.page);
  });
  sim.on('listening', ({ page, kind }) => {
    add(page, 0, kind === 'state' ? 2 : 0);
    count(page);
  });

  const expectNoMore = (page, calls) => {
    const servers = serversOf(page);
    const idle = Math.min(idleBytes(limits), totals.get(page)?.bytes ?? 0);
    for (const server of servers) {
      // Main's book also has what the processes have told it of theirs.
      const others = server === host.main ? servers.filter((each) => each !== server) : [];
      const told = sum(others, (each) => booked(page, each, 'heldBytes') + untoldBytes(limits));
      const most = idle + told + sum(calls, mostFor) + 16 * ENVELOPE;
      const bytes = booked(page, server, 'heldBytes');
      sim.expect(
        'account-too-high',
        bytes <= most,
        () =>
          `${server.name} counts ${bytes} bytes for ${page.realm.name}, and keeps at most ${most}`,
      );
    }
  };
  sim.on('stepped', () => {
    for (const page of sim.pages)
      if (scheduler.isCalm && page.isInGoodStanding) expectNoMore(page, openCallsOf(page));
  });

  const expectZero = (field, pages) => {
    for (const page of pages)
      for (const server of serversOf(page))
        sim.expect(
          'account-zero',
          booked(page, server, field) === 0,
          () =>
            `${server.name} ends with ${field} at ${booked(page, server, field)} for ${page.realm.name}`,
        );
  };
  sim.on('rested', () => {
    const honest = sim.pages.filter((page) => page.isInGoodStanding);
    for (const page of honest) expectNoMore(page, []);
    expectZero('pending', honest);
  });
  sim.on('closed', () => ['pending', 'heldBytes'].forEach((field) => expectZero(field, sim.pages)));
}
