import { quote } from '../validate/quote.js';
import { PROTOCOL, type Welcome } from '../wire/messages.js';
import type { IpcEvent } from './host.js';
import type { Hub } from './hub.js';
import { warnOnce } from './log.js';
import { manifestOf, type Service } from './services.js';

const OTHER_VERSION =
  'the preload is from another version of eipc than main. Use preloadPath, or rebuild the preload';
const TOO_EARLY =
  'the page loaded before main called registerSchema. Register first, or reload the page';

const manifestsOf = (services: Service[]): string => `[${services.map(manifestOf).join(',')}]`;

/** A page that is given nothing has no object of ours to tell it why. */
function warnIfNoneBridged(granted: Service[]): void {
  const [first] = granted;
  if (!first || first.settings.isPackaged || granted.some(({ model }) => model.bridged)) return;
  warnOnce(first, 'unbridged', () => [
    `${first.model.name} has no [ContextBridge] tag, so only a preload of your own can use it. Add the tag to give it to the page.`,
  ]);
}

/** Answers a preload's hello with a manifest of just what its page may use. */
export function welcome(hub: Hub, event: IpcEvent, protocol: unknown): Welcome {
  if (protocol !== PROTOCOL) {
    warnOnce(hub, 'preload', () => [`A page gets no interfaces: ${OTHER_VERSION}.`]);
    return { problem: OTHER_VERSION };
  }
  const page = hub.pages.open(event);
  const facts = page?.facts;
  if (!facts) return {};
  if (hub.modules.size === 0) return { problem: TOO_EARLY };
  const granted = [...hub.modules.values()]
    .flatMap(({ services }) => services)
    .filter(({ access, model, settings }) => {
      if (access.allows(facts, true)) return true;
      // With DevTools attached, the empty document before the first load also says hello.
      if (!settings.isPackaged && facts.url !== '') {
        warnOnce(access, facts.origin, () => [
          `Withheld ${model.name} from ${quote(facts.url)}: ${access.explainDenial(facts, true)}`,
        ]);
      }
      return false;
    });
  warnIfNoneBridged(granted);
  page.hasInterfaces = granted.length > 0;
  page.pusher.keepsHistory = granted.some(({ model }) =>
    model.members.some(({ kind }) => kind === 'sync'),
  );
  return {
    token: page.token,
    bridged: manifestsOf(granted.filter(({ model }) => model.bridged)),
    unbridged: manifestsOf(granted.filter(({ model }) => !model.bridged)),
  };
}
