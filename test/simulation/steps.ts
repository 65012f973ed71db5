// What can happen to the app. To add a step, add an entry to `STEPS`.
import fc from 'fast-check';
import { FORGERIES } from './adapter.js';
import { MB } from './marks.js';
import { Window } from './pages.js';
import { ASKED, INTERFACES, KEYS } from './schema.js';

/** The first is the most likely, and what a failing run shrinks toward. */
const mostly = (usual, ...others) =>
  fc.oneof(
    { withCrossShrink: true },
    { weight: 3, arbitrary: fc.constant(usual) },
    { weight: 1, arbitrary: fc.constantFrom(...others) },
  );
const oneOf = fc.constantFrom;

const window = mostly(0, 1);
const side = mostly('page', 'preload');
/** An index into the few interfaces that this app uses, so that steps meet. */
const api = mostly(0, 1, 2);
const key = oneOf(...KEYS, 'x');
const bytes = mostly(0, 100_000, 100_000, 3 * MB);
const plan = {
  bytes,
  replyBytes: bytes,
  holds: mostly(false, true),
  echoes: mostly(false, true),
  throws: mostly(false, true),
  dawdles: mostly(false, true),
  timeout: mostly(undefined, 200),
  length: oneOf(2, 0, 5),
};

/** A step of a page's scripts, which a page that is gone or blocked cannot take. */
const inPage = (act) => (sim, step) => {
  const { page } = sim.windows[step.window];
  if (!page.isLive || page.realm.isBlocked) return false;
  const side = step.api?.isUnbridged && !step.forgery ? 'preload' : step.side;
  return sim.scheduler.run(page.realm, () => act(page, { ...step, side }, sim));
};

const inMain = (act) => (sim, step) =>
  sim.scheduler.run(sim.host.main, () => act(sim, step, sim.windows[step.window]));

const inImplementation = (act) => (sim, step) => {
  const implementation = sim.app.implementationOf(step.api);
  if (!implementation || implementation.realm.isBlocked) return false;
  return sim.scheduler.run(implementation.realm, () => act(implementation, step));
};

const inProcess = (act) => (sim, step) => {
  const process = sim.app.processOf(step.api.place);
  if (!process || process.realm.isBlocked) return false;
  return sim.scheduler.run(process.realm, () => act(process, step, sim));
};

/** Chance alone seldom lets one message be overtaken by a whole exchange. */
const SLOW_WAYS = {
  none: () => false,
  'from pages by port': ({ from, pipe }) => from.page && pipe.isPort,
  'from pages by IPC': ({ from, pipe }) => from.page && !pipe.isPort,
  'main to pages': ({ from, pipe }) => !from.process && pipe.to.page,
  'to the preload': ({ pipe }) => pipe.side === 'preload',
  'main to processes': ({ from, pipe }) => !from.page && pipe.to.process,
  'processes to main': ({ from, pipe }) => from.process && !pipe.to.page,
  'processes to pages': ({ from, pipe }) => from.process && pipe.to.page,
};

const repeat = (times, act) => Array.from({ length: times }, act);

export async function load(sim, { window, path }) {
  let page;
  await inMain(() => (page = sim.windows[window].navigate(path)))(sim, {});
  await sim.scheduler.run(page.realm, () => page.load());
  return page;
}

export async function openWindow(sim, { window, hasRole }) {
  await inMain((_, __, old) => {
    old?.close();
    sim.windows[window] = new Window(sim);
    sim.windows[window].setRole(hasRole);
  })(sim, { window });
  return load(sim, { window, path: 'in' });
}

/** `take` gives false if the step cannot be taken just now. */
export const STEPS = {
  call: {
    weight: 10,
    fields: {
      window,
      side,
      api,
      kind: mostly('method', 'stream'),
      times: mostly(1, 2, 8, 20),
      ...plan,
    },
    take: inPage((page, { side, api, kind, times, ...plan }) =>
      repeat(times, () => page.call(side, api, kind, plan)),
    ),
  },
  callSync: {
    weight: 3,
    fields: { window, side, api, ...plan },
    take: inPage((page, { side, api, ...plan }) => page.call(side, api, 'sync', plan)),
  },
  read: {
    weight: 2,
    fields: { window, side, api, key, kind: oneOf('read', 'syncRead') },
    take: inPage((page, { side, api, kind, key }) => page.call(side, api, kind, { key })),
  },
  cancel: {
    weight: 2,
    fields: { window },
    take: inPage((page, _, { calls }) => {
      for (const call of calls) if (call.page === page && !call.outcome) call.controller.abort();
    }),
  },
  listen: {
    weight: 8,
    fields: { window, side, api, key, kind: oneOf('event', 'queued', 'state', 'state') },
    take: inPage((page, { side, api, kind, key }) =>
      page.toggleListener(side, api, kind, kind === 'state' ? key : undefined),
    ),
  },
  implement: {
    weight: 1,
    fields: { window, side, holds: plan.holds },
    take: inPage((page, { side, holds }) => page.implement(side, holds)),
  },
  pushState: {
    weight: 2,
    fields: { window },
    take: (sim, step) =>
      sim.windows[step.window].page.path !== 'foreign' &&
      inPage((page) => page.pushState(page.path === 'in' ? 'out' : 'in'))(sim, step),
  },
  stopReading: {
    weight: 1,
    fields: { window },
    take: inPage((page) => (page.realm.ignoresPorts = !page.realm.ignoresPorts)),
  },
  freeze: {
    weight: 1,
    fields: { window },
    take: inPage((page) => page.setFrozen(!page.isFrozen)),
  },
  forge: {
    weight: 2,
    fields: {
      window,
      side,
      api,
      forgery: oneOf(...Object.keys(FORGERIES)),
      times: mostly(1, 8),
      ...plan,
    },
    take: inPage((page, { side, api, forgery, times, ...plan }, sim) => {
      page.isForger = true;
      sim.reach(`forge ${forgery}`);
      repeat(times, (_, nth) => {
        const call = page.newCall(side, api, 'method', { ...plan, forgery, nth });
        sim.emit('forged', call);
        FORGERIES[forgery](page.preload.toolsFor(call));
      });
    }),
  },
  navigate: { weight: 2, fields: { window, path: mostly('in', 'out', 'foreign') }, take: load },
  reopen: { weight: 1, fields: { window, hasRole: mostly(true, false) }, take: openWindow },
  crash: { weight: 1, fields: { window }, take: inMain((_, __, window) => window.crash()) },
  role: {
    weight: 4,
    fields: { window },
    take: inMain((_, __, window) => window.setRole(!window.hasRole)),
  },
  flag: { weight: 1, fields: {}, take: inMain((sim) => sim.setFlag(!sim.hasFlag)) },
  ask: {
    weight: 1,
    fields: { window },
    take: inMain((sim, _, { page }) => sim.app.call(ASKED, page)),
  },
  callFromMain: {
    weight: 1,
    fields: { api },
    take: inMain((sim, { api }) => api.handle && sim.app.call(api)),
  },
  dispatch: {
    weight: 6,
    fields: {
      api,
      kind: oneOf('event', 'queued'),
      times: mostly(1, 2, 20),
      bytes,
    },
    take: inImplementation((implementation, { kind, times, bytes }) =>
      repeat(times, () => implementation.dispatch(kind, bytes)),
    ),
  },
  update: {
    weight: 5,
    fields: { api, key },
    take: inImplementation((each, { key }) => each.update(key)),
  },
  drop: {
    weight: 2,
    fields: { api, key: oneOf('x', 'y') },
    take: inImplementation((each, { key }) => each.drop(key)),
  },
  release: {
    weight: 2,
    fields: { which: fc.nat(3) },
    take: (sim, { which }) => sim.release(which),
  },
  move: {
    weight: 2,
    fields: { api, place: oneOf('a', 'main', 'b', 'nowhere') },
    take: inMain((sim, { api, place }) => sim.app.move(api, place)),
  },
  die: {
    weight: 2,
    fields: { api, leavesPortsOpen: mostly(false, true) },
    take: inProcess((process, { leavesPortsOpen }) => process.die(1, leavesPortsOpen)),
  },
  stall: {
    weight: 1,
    fields: { api, ms: oneOf(1000, 3000) },
    take: inProcess(({ realm, hasStarted }, { ms }, { scheduler, host }) => {
      realm.isBlocked = Boolean(hasStarted);
      scheduler.after(ms, host.main, () => (realm.isBlocked = false));
    }),
  },
  temper: {
    weight: 2,
    fields: { api, temper: oneOf('sound', 'slow', 'fails to start', 'stuck', 'dies when read') },
    take: ({ app }, { api, temper }) =>
      api.place in app.entries && Object.assign(app.entries[api.place], { temper }),
  },
  lag: {
    weight: 3,
    fields: { way: oneOf(...Object.keys(SLOW_WAYS)) },
    take: ({ scheduler }, { way }) => void (scheduler.isSlow = SLOW_WAYS[way]),
  },
  wait: {
    weight: 5,
    fields: { ms: oneOf(100, 600, 3000, 4000, 11_000) },
    take: (sim, { ms, then }) => sim.wait(ms, then),
  },
};

/** What arrives after a step: everything, nothing, or as many messages as the number's last digit. */
const then = fc.oneof(
  { withCrossShrink: true },
  fc.constant('all'),
  fc.constant('none'),
  fc.nat(999),
);

const step = fc.oneof(
  ...Object.entries(STEPS).map(([name, { weight, fields }]) => ({
    weight,
    arbitrary: fc.record({ do: fc.constant(name), ...fields, then }, { noNullPrototype: true }),
  })),
);

const placed = fc.tuple(oneOf(...Object.keys(INTERFACES)), oneOf('main', 'a', 'a', 'b'));

const isUsed = ({ weight }) => (weight >= 5 ? mostly(true, false) : fc.boolean());

/** A run leaves out about half the kinds of step, so that those which remain meet more often. */
const steps = fc
  .tuple(
    fc.array(step, { maxLength: 120, size: 'max' }),
    fc.noShrink(fc.noBias(fc.tuple(...Object.values(STEPS).map(isUsed)))),
  )
  .map(([all, used]) => all.filter((each) => used[Object.keys(STEPS).indexOf(each.do)]));

export const anyRun = fc.record(
  {
    steps,
    interfaces: fc.uniqueArray(placed, { minLength: 1, maxLength: 3, selector: ([name]) => name }),
    limits: fc.record({ maxPending: mostly(1000, 4), maxHeldBytes: oneOf(1024 * MB, 4 * MB) }),
    /** Whether a process dispatches and updates as soon as it has started. */
    greets: fc.boolean(),
    /** Chooses among the pipes where a step delivers everything. */
    shuffle: fc.nat(999),
  },
  { noNullPrototype: true },
);

/** Leaves out each field that has its usual value. */
export function describeRun({ interfaces, steps, ...options }) {
  const isUsual = ([field, value]) => USUAL[field] === value;
  const describe = ({ do: name, ...fields }) => {
    const unusual = Object.entries(fields).filter((field) => !isUsual(field));
    return [` ${name}`, ...unusual.map(([field, value]) => `${field}=${value}`)].join(' ');
  };
  const places = interfaces.map(([name, place]) => `${name} in ${place}`);
  return [`${places.join(', ')}; ${JSON.stringify(options)}`, ...steps.map(describe)].join('\n');
}

const USUAL = {
  ...{ window: 0, side: 'page', api: 0, times: 1, then: 'all', bytes: 0, replyBytes: 0, length: 2 },
  ...{ holds: false, echoes: false, throws: false, dawdles: false, leavesPortsOpen: false },
};
