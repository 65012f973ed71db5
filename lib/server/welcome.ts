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

const TOO_EARLY =
  'the page loaded before main called registerSchema. Register first, or reload the page';

function isGranted({ access, model, settings }: Service, facts: Facts): boolean {
  if (access.allows(facts, true)) return true;
  // With DevTools attached, the empty document before the first load also says hello.
  if (!settings.isPackaged && facts.url !== '') {
    warnOnce(access, logTopicOf(facts), () => [
      `Withheld ${model.name} from ${quote(facts.url)}: ${access.explainDenial(facts, true)}`,
    ]);
  }
  return false;
}

/** A page that is given nothing has no object of ours to tell it why. */
function warnIfNoneBridged(granted: Service[]): void {
  const [first] = granted;
  if (!first || first.settings.isPackaged || granted.some(({ model }) => model.bridged)) return;
  warnOnce(first, 'unbridged', () => [
    `${first.model.name} has no [ContextBridge] tag, so only a preload of your own can use it. Add the tag to give it to the page.`,
  ]);
}

function manifestsOf(server: Server, services: Service[], isBridged: boolean): ModuleManifest[] {
  const wanted = new Set(services.filter(({ model }) => model.bridged === isBridged));
  return [...server.modules.values()].flatMap((module) => {
    const own = module.services.filter((service) => wanted.has(service));
    return own.length > 0 ? [manifestOf(module, own)] : [];
  });
}

/** Gives a new page the manifests of just what it may use. */
export function welcome(server: Server, connection: Connection): Welcome {
  if (server.modules.size === 0) return { problem: TOO_EARLY };
  const { facts } = connection;
  const awaiting: Service[] = [];
  for (const service of server.services) {
    const { access } = service;
    if (isGranted(service, facts)) connection.granted.push(service);
    else if (access.allows({ ...facts, roles: access.roles }, true)) awaiting.push(service);
  }
  connection.awaitingRoles = [awaiting, awaiting];
  warnIfNoneBridged(connection.granted);
  return {
    bridged: manifestsOf(server, connection.granted, true),
    unbridged: manifestsOf(server, connection.granted, false),
    awaitsRoles: awaiting.length > 0,
    hasPlaces: [...connection.granted, ...awaiting].some((each) => mayMove(each, connection)),
  };
}

/** What roles have given a page since it loaded, and this side has not been told of yet. */
export function lateManifests(
  server: Server,
  connection: Connection,
  side: Side,
): ModuleManifest[] {
  if (connection.phase !== 'live') return [];
  const { awaitingRoles, facts, granted } = connection;
  const untold = awaitingRoles[side].filter(({ access }) => access.allows(facts, true));
  awaitingRoles[side] = awaitingRoles[side].filter((service) => !untold.includes(service));
  granted.push(...untold.filter((service) => !granted.includes(service)));
  for (const service of untold) server.tellPlace(service, connection, 'moved');
  const bridged = manifestsOf(server, untold, true);
  return side === PAGE_SIDE ? bridged : [...bridged, ...manifestsOf(server, untold, false)];
}
