// Main's part in a page's links to one process: it opens them, and tells of each change of access.
import { LAST_CALLS_MS, type Connection } from '../../server/connection.js';
import { accessKey, type Clearance } from '../../server/control.js';
import type { Service } from '../../server/services.js';
import { PROCESS_ENDED } from '../../wire/errors.js';
import type { ChildLink } from './child-link.js';
import type { Supervisor } from './supervisor.js';

const pageIds = new WeakMap<object, number>();
let lastPageId = 0;

/** A document keeps its allowance when it says hello again, and so keeps its id. */
function pageIdOf({ allowance }: Connection): number {
  if (!pageIds.has(allowance)) pageIds.set(allowance, ++lastPageId);
  return pageIds.get(allowance)!;
}

export const keyOf = ({ shapes, model }: Service): string =>
  accessKey(shapes.module.name, model.name);

/** `services` gives those that the link is for, at any time. */
export function openPageLink(
  supervisor: Supervisor,
  page: Connection,
  isMain: boolean,
  services: () => Service[],
): ChildLink {
  const clearance = (): Clearance => {
    const { facts } = page;
    // A dynamic_global is left to main's gate, which alone calls such an interface.
    const verdictOn = ({ access }: Service): true | string =>
      access.allows(facts, true) || access.explainDenial(facts, true);
    const verdicts = Object.fromEntries(services().map((each) => [keyOf(each), verdictOn(each)]));
    return { url: facts.url, origin: facts.origin, verdicts };
  };
  let phase: Connection['phase'] = 'live';
  const onChange = (): void => {
    if (page.phase !== 'closed') link.send({ type: 'clearance', clearance: clearance() });
    if (page.phase === phase) return;
    phase = page.phase;
    if (phase === 'departing') return link.send({ type: 'depart' });
    // A process that is still starting gets the page's last calls, and closes the link itself.
    if (!link.isStarted && supervisor.isStarting) return endLater();
    closeLink(link);
  };
  const endLater = (): void => {
    const check = (): void => (supervisor.isStarting ? endLater() : link.end(PROCESS_ENDED));
    setTimeout(check, LAST_CALLS_MS).unref?.();
  };
  const link = supervisor.newLink(() => page.watchers.delete(onChange));
  link.send({ type: 'open', pageId: pageIdOf(page), isMain, clearance: clearance() });
  if (!link.failure) page.watchers.add(onChange);
  if (page.phase !== 'live') onChange();
  return link;
}

export function closeLink(link: ChildLink): void {
  link.send({ type: 'close' });
  link.end(PROCESS_ENDED);
}
