import type { App } from 'electron';
import { factsOf } from '../validate/facts.js';
import { quote } from '../validate/quote.js';
import type { Hub } from './hub.js';
import { warnOnce } from './log.js';

/** A page with no preload of ours has nothing that could tell it so, so in development main does. */
export function explainSilentWindows(app: App, hub: Hub): void {
  if (app.isPackaged) return;
  app.on('web-contents-created', (_event, contents) => {
    // A preload that fails has its own message.
    let hasFailed = false;
    contents.on('preload-error', () => (hasFailed = true));
    contents.on('did-finish-load', () => {
      if (hasFailed || contents.isDestroyed() || hub.pages.in(contents)) return;
      const { url, origin } = contents.mainFrame;
      const facts = factsOf({ url, origin, isMainFrame: true });
      const services = [...hub.modules.values()].flatMap((module) => module.services);
      const missed = url.startsWith('devtools:')
        ? undefined
        : services.find(({ access }) => access.allows(facts, true));
      if (!missed) return;
      warnOnce(hub, 'preload', () => [
        `${quote(url)} may use ${missed.model.name}, but eipc's preload did not run in it. Pass webPreferences: { preload: preloadPath }.`,
      ]);
    });
  });
}
