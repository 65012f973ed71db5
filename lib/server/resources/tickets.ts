// A page's script can write any message, so a file's path comes from the preload, by a way of its own.
import { NO_TICKET } from '../../wire/messages.js';
import type { Connection } from '../pages/connection.js';
import { OVERHEAD } from '../pages/weight.js';

/** The longest that Windows has. */
const MAX_PATH_LENGTH = 32_767;

interface Tickets {
  paths: string[];
  byPath: Map<string, number>;
  bytes: number;
}

const byPage = new WeakMap<Connection, Tickets>();

function ticketsOf(page: Connection): Tickets {
  if (byPage.has(page)) return byPage.get(page)!;
  const tickets: Tickets = { paths: [], byPath: new Map(), bytes: 0 };
  byPage.set(page, tickets);
  page.watchers.add(() => {
    if (page.phase === 'closed' && byPage.delete(page)) page.account.release(tickets.bytes);
  });
  return tickets;
}

/** Keeps a path until the page is gone, and gives the number that stands for it. */
export function ticketFor(page: Connection, path: unknown): number {
  const { account, grants } = page;
  if (typeof path !== 'string' || path.length > MAX_PATH_LENGTH) {
    account.cutOff('it sent a malformed path of a file');
    return NO_TICKET;
  }
  const takesFiles = grants.given.some(
    (service) => service.shapes.module.resourceTypes.has('file') && page.mayCall(service),
  );
  if (!takesFiles) return NO_TICKET;
  const tickets = ticketsOf(page);
  if (tickets.byPath.has(path)) return tickets.byPath.get(path)!;
  const bytes = OVERHEAD + 2 * path.length;
  if (!account.hasRoomFor(bytes)) return NO_TICKET;
  account.charge(bytes);
  tickets.bytes += bytes;
  tickets.byPath.set(path, tickets.paths.length);
  return tickets.paths.push(path) - 1;
}

export const pathFor = (page: Connection, ticket: number): string | undefined =>
  byPage.get(page)?.paths[ticket];
