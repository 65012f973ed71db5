// Tells a page which way the calls of each interface take.
import {
  memberMessage,
  MOVED,
  plainBody,
  PRELOAD_SIDE,
  type ServingProcess,
  type Side,
} from '../../wire/messages.js';
import type { Service } from '../modules/services.js';
import type { Connection } from './connection.js';

/** The way does not depend on access, or a call could overtake another when a role comes or goes. */
function servingProcess(service: Service, page: Connection): ServingProcess {
  const { routes, bindings, isRegistered } = service;
  return {
    firstRoute: routes[0]?.id ?? 0,
    count: routes.length,
    process: isRegistered ? bindings.serving(page.where)?.remote?.directTo : undefined,
    isAllowed: page.mayCall(service),
  };
}

export function tellServingProcess(service: Service, page: Connection): void {
  if (!service.bindings.wasRemote || !page.grants.has(service)) return;
  const message = memberMessage(MOVED, 0, plainBody(servingProcess(service, page)));
  page.downlink.post(page.audienceOf(service), message);
}

export const servingProcesses = (page: Connection, side: Side): ServingProcess[] =>
  page.grants.given
    .filter(({ bindings, model }) => bindings.isRemote && (model.bridged || side === PRELOAD_SIDE))
    .map((service) => servingProcess(service, page));

/** Whether it is in a utility process, or nothing serves it yet, so that `runIn` may still come. */
export const mayMove = ({ bindings, model }: Service, page: Connection): boolean =>
  bindings.isRemote || (model.implementedIn === 'main' && !bindings.serving(page.where));
