import type { Facts } from '../access/facts.js';
import type { ModuleManifest } from '../wire/manifest.js';
import type { Welcome } from '../wire/messages.js';
import { quote } from '../wire/quote.js';
import type { Connection } from './connection.js';
import { warnOnce } from './log.js';
import { manifestOf } from './manifests.js';
import type { Server } from './server.js';
import type { Service } from './services.js';

const TOO_EARLY =
  'the page loaded before main called registerSchema. Register first, or reload the page';

function isGranted({ access, model, settings }: Service, facts: Facts): boolean {
  if (access.allows(facts, true)) return true;
  // With DevTools attached, the empty document before the first load also says hello.
  if (!settings.isPackaged && facts.url !== '') {
    warnOnce(access, facts.origin, () => [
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

/** Gives a new page the manifests of just what it may use. */
export function welcome(server: Server, connection: Connection): Welcome {
  if (server.modules.size === 0) return { problem: TOO_EARLY };
  connection.granted = server.services.filter((service) => isGranted(service, connection.facts));
  warnIfNoneBridged(connection.granted);
  const granted = new Set(connection.granted);
  const manifests = (isBridged: boolean): ModuleManifest[] =>
    [...server.modules.values()].flatMap((module) => {
      const services = module.services.filter(
        (service) => granted.has(service) && service.model.bridged === isBridged,
      );
      return services.length > 0 ? [manifestOf(module, services)] : [];
    });
  return { bridged: manifests(true), unbridged: manifests(false) };
}
