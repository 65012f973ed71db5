import { logTopicOf, withoutSecrets, type Facts } from '../../access/facts.js';
import type { ModuleManifest } from '../../wire/manifest.js';
import { PAGE_SIDE, type Side, type Welcome } from '../../wire/messages.js';
import { quote } from '../../wire/quote.js';
import type { Connection } from './connection.js';
import { warnOnce } from '../errors/log.js';
import { manifestOf } from './manifests.js';
import { announceModules } from './announce.js';
import { mayMove, tellServingProcess } from './serving-process.js';
import type { Server } from '../server.js';
import type { Service } from '../modules/services.js';

const isGranted = ({ access }: Service, facts: Facts): boolean => access.allows(facts, true);

function logIfWithheld(service: Service, facts: Facts): void {
  const { access, model, settings } = service;
  // DevTools says hello too, and with it attached, so does the empty document before the first load.
  if (settings.isPackaged || isGranted(service, facts) || /^(devtools:|$)/.test(facts.url)) return;
  warnOnce(access, logTopicOf(facts), () => [
    `Withheld ${model.name} from ${quote(withoutSecrets(facts.url))}: ${access.explainDenial(facts, true)}`,
  ]);
}

/** A page that has some interfaces is seldom meant to have all, and says so if it misses one. */
function logUnasked(services: Service[], facts: Facts, hasAny: boolean): void {
  for (const service of services)
    if (!hasAny || service.settings.isTraced) logIfWithheld(service, facts);
}

/** For a page that has tried to use an interface which it lacks. */
export function explainWithheld(server: Server, { facts }: Connection, name: unknown): void {
  for (const { services } of server.modules.values()) {
    const service =
      services[0]?.settings.isPackaged === false &&
      services.find(({ model }) => model.name === name);
    if (service) logIfWithheld(service, facts);
  }
}

/** Whether a role, or a grant of its origin, is all that the page lacks. */
const awaitsRole = ({ access }: Service, facts: Facts): boolean =>
  access.allows({ ...facts, roles: access.roles, scopes: access.scopes }, true);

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
  const { facts, grants } = connection;
  const granted = grants.given;
  const awaiting: Service[] = [];
  for (const service of server.services) {
    if (isGranted(service, facts)) granted.push(service);
    else if (awaitsRole(service, facts)) awaiting.push(service);
  }
  grants.untold = [awaiting, awaiting];
  logUnasked(
    server.services,
    facts,
    granted.some(({ model }) => model.bridged),
  );
  warnIfNoneBridged(granted);
  return {
    bridged: manifestsOf(server, granted, true, awaiting),
    unbridged: manifestsOf(server, granted, false, awaiting),
    awaitsRoles: awaiting.length > 0,
    mayUseProcesses: [...granted, ...awaiting].some((each) => mayMove(each, connection)),
  };
}

/** Judges a new module for a page that is open. What fails here is not judged again when the page asks. */
export function offerLate(connection: Connection, services: Service[]): void {
  const { facts, grants } = connection;
  const { given, untold } = grants;
  const allowed = services.filter((service) => isGranted(service, facts));
  const offered = services.filter((each) => allowed.includes(each) || awaitsRole(each, facts));
  logUnasked(
    services,
    facts,
    [...given, ...allowed].some(({ model }) => model.bridged),
  );
  grants.late.push(...offered);
  grants.untold = [untold[0].concat(offered), untold[1].concat(offered)];
  if (allowed.length > 0) warnIfNoneBridged([...given, ...untold[0], ...allowed]);
  announceModules(connection, allowed);
}

/** For a page whose hello came from the empty document that it has since replaced. */
export function welcomeAgain(server: Server, connection: Connection, facts: Facts): void {
  const { grants } = connection;
  server.setFacts(connection, facts);
  const isJudged = (service: Service): boolean =>
    grants.has(service) || grants.untold.some((untold) => untold.includes(service));
  offerLate(
    connection,
    server.services.filter((service) => !isJudged(service)),
  );
}

/** What roles and new modules have given a page, and this side has not been told of yet. */
export function lateManifests(
  server: Server,
  connection: Connection,
  side: Side,
): ModuleManifest[] {
  const { grants, facts, phase } = connection;
  if (phase !== 'live') return [];
  const due = grants.takeDue(side, ({ access }) => access.allows(facts, true));
  if (due.length === 0) return [];
  for (const service of due) tellServingProcess(service, connection);
  const bridged = manifestsOf(server, due, true, grants.untold[side]);
  if (side === PAGE_SIDE) return bridged;
  return [...bridged, ...manifestsOf(server, due, false, grants.untold[side])];
}
