import { PRELOAD_SIDE, type Place, type Side } from '../wire/messages.js';
import type { Connection } from './connection.js';
import type { Service } from './services.js';

/** A page that may not call is left to main, whose gate says so. */
export function placeOf(service: Service, page: Connection, cause: Place['cause']): Place {
  const { routes, bindings } = service;
  const process = page.mayCall(service) ? bindings.serving(page)?.remote?.directTo : undefined;
  return { firstRoute: routes[0]?.id ?? 0, count: routes.length, process, cause };
}

export const placesOf = (page: Connection, side: Side): Place[] =>
  page.granted
    .filter(
      ({ bindings, model }) => bindings.delegation && (model.bridged || side === PRELOAD_SIDE),
    )
    .map((service) => placeOf(service, page, 'moved'));

/** Whether it is in a utility process, or nothing serves it yet, so that `runIn` may still come. */
export const mayMove = ({ bindings, model }: Service, page: Connection): boolean =>
  bindings.delegation !== undefined || (model.implementedIn === 'main' && !bindings.serving(page));
