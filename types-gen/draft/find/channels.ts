// Joins the two ends of each channel, and decides which channels pages are given.
import { ts } from '../compiler.js';
import type { Omissions } from '../omissions.js';
import { siteOf, type Action, type Use } from './uses.js';

export interface Channel {
  name: string;
  /** A message is sent with no reply, unless it is sync. */
  kind: 'invoke' | 'message' | 'event';
  senders: Use[];
  receivers: Use[];
  /** Where the listeners' own process emits it. */
  emits: Use[];
}

const ENDS: [Channel['kind'], senders: Action[], receiver: Action][] = [
  ['invoke', ['pageInvokes'], 'mainHandles'],
  ['message', ['pageSends', 'pageSendsSync'], 'mainListens'],
  ['event', ['mainSends'], 'pageListens'],
];

const EMITTING: Record<Channel['kind'], Action[]> = {
  invoke: [],
  message: ['mainEmits'],
  event: ['pageEmits'],
};

const isCertain = ({ trail }: Use): boolean => !trail.isGuess;

/** A listener may hand what a page has sent on to the app's own emitter. */
const isInside = (use: Use, listeners: Use[]): boolean =>
  listeners.some((each) => ts.findAncestor(siteOf(use), (node) => node === siteOf(each)));

function channelsNamed(name: string, uses: Use[], omissions: Omissions): Channel[] {
  const having = (...actions: Action[]): Use[] =>
    uses.filter(({ action }) => actions.includes(action));
  const quoted = JSON.stringify(name);
  const [ports, betweenPages] = [having('postsPort').filter(isCertain), having('pageSendsToPage')];
  for (const use of ports)
    omissions.unread(
      siteOf(use),
      `${quoted} is sent by postMessage, which can carry a port. eipc has no type for one`,
    );
  for (const use of betweenPages.filter(isCertain))
    omissions.leftOut(siteOf(use), `${quoted} goes from page to page, not through main`);
  return ENDS.flatMap(([kind, sending, receiving]) => {
    const [senders, receivers] = [having(...sending), having(receiving)];
    const emits = having(...EMITTING[kind]).filter((use) => !isInside(use, receivers));
    if (![...senders, ...receivers].some(isCertain)) {
      // A listener on something that is named like ipcMain, unless main uses that as its own emitter.
      const [alone] = emits.length === 0 && kind === 'message' ? receivers : [];
      if (alone && !uses.some(isCertain))
        omissions.unread(
          siteOf(alone),
          `${quoted} may be a channel, but no page was seen to send it`,
        );
      return [];
    }
    const isExplained = ports.length > 0 || (kind === 'event' && betweenPages.length > 0);
    if (senders.length === 0 && isExplained) return [];
    if (senders.length > 0 || emits.length === 0) return { name, kind, senders, receivers, emits };
    omissions.leftOut(
      siteOf(receivers.at(-1)!),
      kind === 'event'
        ? `only the page itself emits ${quoted}, so it never crosses`
        : `only main emits ${quoted}, so pages must not get it`,
    );
    return [];
  });
}

export function joinEnds(uses: Use[], omissions: Omissions): Channel[] {
  const byName = new Map<string, Use[]>();
  for (const use of uses) byName.set(use.channel, [...(byName.get(use.channel) ?? []), use]);
  return [...byName].flatMap(([name, own]) => channelsNamed(name, own, omissions));
}
