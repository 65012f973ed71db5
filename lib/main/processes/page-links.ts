// Main's part in a page's links to one process: it opens them, and tells of each change of access.
import { LAST_CALLS_MS, type Connection } from '../../server/connection.js';
import { accessKey, type Clearance } from '../../server/control.js';
import type { Service } from '../../server/services.js';
import type { ChildLink } from './child-link.js';

const pageIds = new WeakMap<object, number>();
let lastPageId = 0;

/** A document keeps its allowance when it says hello again, and so keeps its id. */
function pageIdOf({ allowance }: Connection): number {
  if (!pageIds.has(allowance)) pageIds.set(allowance, ++lastPageId);
  return pageIds.get(allowance)!;
}

export const keyOf = ({ shapes, model }: Service): string =>
  accessKey(shapes.module.name, model.name);

/** A direct port would skip these, since both are decided in main for each call. */
export const mayGoDirect = ({ access, settings }: Service): boolean =>
  access.isStatic && settings.middleware.length === 0;

export function clearanceOf({ facts }: Connection, services: Service[]): Clearance {
  // A dynamic_global is left to main's gate, which alone calls such an interface.
  const verdictOn = ({ access }: Service): true | string =>
    access.allows(facts, true) || access.explainDenial(facts, true);
  return {
    url: facts.url,
    origin: facts.origin,
    verdicts: Object.fromEntries(services.map((each) => [keyOf(each), verdictOn(each)])),
    // A page that has both ways must not get its rate twice.
    unmetered: services.filter((each) => !mayGoDirect(each)).map(keyOf),
  };
}

/** Opens the link, and keeps it in step with the page until either ends. */
export function tieToPage(
  link: ChildLink,
  page: Connection,
  isMain: boolean,
  afterChange?: () => void,
): void {
  let departedAt: number | undefined;
  const onChange = (): void => {
    if (page.phase === 'closed') {
      // A busy or starting process has yet to take the last calls, unless the page was cut off.
      const hadTime = performance.now() - (departedAt ?? Infinity) > LAST_CALLS_MS / 2;
      return hadTime ? link.endOnceSent() : link.close();
    }
    link.clearAgain();
    if (page.phase === 'departing' && departedAt === undefined) {
      departedAt = performance.now();
      link.send({ type: 'depart' });
    }
    afterChange?.();
  };
  // What main passes on for a page, it traces itself.
  link.open(pageIdOf(page), isMain, isMain ? undefined : page.traceName);
  if (link.failure) return;
  page.watchers.add(onChange);
  link.onEnd(() => page.watchers.delete(onChange));
  if (page.phase !== 'live') onChange();
}
