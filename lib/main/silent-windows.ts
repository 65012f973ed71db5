import type { App } from 'electron';
import { withoutSecrets } from '../access/facts.js';
import { warnOnce, type Server } from '../server/index.js';
import { quote } from '../wire/quote.js';

/** A page with no preload of ours has nothing that could tell it so, so in development main does. */
export function explainSilentWindows(app: App, server: Server): void {
  if (app.isPackaged) return;
  app.on('web-contents-created', (_event, contents) => {
    // A preload that fails has its own message.
    let hasFailed = false;
    contents.on('preload-error', () => (hasFailed = true));
    contents.on('did-finish-load', () => {
      if (hasFailed || contents.isDestroyed() || server.connectionAt(contents)) return;
      const facts = server.platform.factsAt!(contents);
      if (!facts) return;
      const { url } = facts;
      const missed = url.startsWith('devtools:')
        ? undefined
        : server.services.find(({ access }) => access.allows(facts, true));
      if (!missed) return;
      warnOnce(server, 'preload', () => [
        `${quote(withoutSecrets(url))} may use ${missed.model.name}, but eipc's preload did not run in it. Pass webPreferences: { preload: preloadPath }.`,
      ]);
    });
  });
}
