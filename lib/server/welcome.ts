import { logTopicOf, type Facts } from '../access/facts.js';
import type { ModuleManifest } from '../wire/manifest.js';
import { PAGE_SIDE, type Side, type Welcome } from '../wire/messages.js';
import { quote } from '../wire/quote.js';
import type { Connection } from './connection.js';
import { warnOnce } from './log.js';
import { manifestOf } from './manifests.js';
import { mayMove } from './places.js';
import type { Server } from './server.js';
import type { Service } from './services.js';

function isGranted({ access, model, settings }: Service, facts: Facts): boolean {
  if (access.allows(facts, true)) return true;
  // DevTools says hello too, and with it attached, so does the empty document before the first load.
  if (!settings.isPackaged && !/^(devtools:|$)/.test(facts.url)) {
    warnOnce(access, logTopicOf(facts), () => [
      `Withheld ${model.name} from ${quote(facts.url.replace(/[?#].*/s, ''))}: ${access.explainDenial(facts, true)}`,
    ]);
  }
  return false;
}

const awaitsRole = ({ access }: Service, facts: Facts): boolean =>
  access.allows({ ...facts, roles: access.roles }, true);

/** A page that is given nothing has no object of ours to tell it why. */
function warnIfNoneBridged(granted: Service[]): void {
  const [first] = granted;
  if (!first || first.settings.isPackaged || granted.some(({ model }) => model.bridged)) return;
  warnOnce(first, 'unbridged', () => [
    `${first.model.name} has no [ContextBridge] tag, so only a preload of your own can use it. Add the tag to give it to the page.`,
  ]);
}

function manifestsOf(
  server: Server,
  services: Service[],
  isBridged: boolean,
  untold: Service[],
): ModuleManifest[] {
  const wanted = new Set(services.filter(({ model }) => model.bridged === isBridged));
  return [...server.modules.values()].flatMap((module) => {
    const own = module.services.filter((service) => wanted.has(service));
    if (own.length === 0) return [];
    const hasMore = untold.some((service) => module.services.includes(service));
    return [{ ...manifestOf(module, own), hasMore }];
  });
}

/** Gives a new page the manifests of just what it may use. */
export function welcome(server: Server, connection: Connection): Welcome {
  const { facts, granted } = connection;
  const awaiting: Service[] = [];
  for (const service of server.services) {
    if (isGranted(service, facts)) granted.push(service);
    else if (awaitsRole(service, facts)) awaiting.push(service);
  }
  connection.untold = [awaiting, awaiting];
  warnIfNoneBridged(granted);
  return {
    bridged: manifestsOf(server, granted, true, awaiting),
    unbridged: manifestsOf(server, granted, false, awaiting),
    awaitsRoles: awaiting.length > 0,
    hasPlaces: [...granted, ...awaiting].some((each) => mayMove(each, connection)),
  };
}

/** Judges a new module for a page that is open. What fails here is not judged again when the page asks. */
export function offerLate(connection: Connection, services: Service[]): void {
  const { facts, granted, untold } = connection;
  const allowed = services.filter((service) => isGranted(service, facts));
  const offered = services.filter((each) => allowed.includes(each) || awaitsRole(each, facts));
  connection.late.push(...offered);
  connection.untold = [untold[0].concat(offered), untold[1].concat(offered)];
  if (allowed.length > 0) warnIfNoneBridged([...granted, ...untold[0], ...allowed]);
  connection.announce(allowed);
}

/** What roles and new modules have given a page, and this side has not been told of yet. */
export function lateManifests(
  server: Server,
  connection: Connection,
  side: Side,
): ModuleManifest[] {
  const { untold, facts, granted, phase } = connection;
  const due = untold[side].filter(({ access }) => access.allows(facts, true));
  if (phase !== 'live' || due.length === 0) return [];
  untold[side] = untold[side].filter((service) => !due.includes(service));
  granted.push(...due.filter((service) => !granted.includes(service)));
  for (const service of due) server.tellPlace(service, connection, 'moved');
  const bridged = manifestsOf(server, due, true, untold[side]);
  if (side === PAGE_SIDE) return bridged;
  return [...bridged, ...manifestsOf(server, due, false, untold[side])];
}
