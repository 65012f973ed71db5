import { createConnector, type Connector } from '../renderer/connector.js';
import { Interfaces } from '../renderer/interfaces.js';
import { LINK_KEY, manifestsOf } from '../wire/link.js';
import { put, type Fields } from '../wire/objects.js';
import { openLinks, type RendererIpc } from './links.js';

/**
 * Gives the page its link and its `window[module]` objects, and gives back the preload's own
 * connector. `expose` throws if the name is taken.
 */
export function startPreload(
  ipc: RendererIpc,
  expose: (name: string, api: object) => void,
): Connector {
  const [preloadLink, pageLink] = openLinks(ipc);
  const bridged = manifestsOf(pageLink);
  const interfaces = new Interfaces(preloadLink, [...bridged, ...manifestsOf(preloadLink)]);
  const modules = new Map<string, Fields>();
  for (const manifest of bridged) {
    if (!modules.has(manifest.module)) modules.set(manifest.module, {});
    put(modules.get(manifest.module)!, manifest.name, interfaces.get(manifest));
  }
  if (pageLink.problem) console.warn(`[eipc] Nothing is exposed: ${pageLink.problem}.`);
  if (pageLink.problem || modules.size > 0) expose(LINK_KEY, pageLink);
  for (const [name, api] of modules) {
    try {
      expose(name, api);
    } catch {
      console.warn(
        `[eipc] window.${name} already exists, so module "${name}" is only reachable through connect(). Rename the module.`,
      );
    }
  }
  return createConnector(preloadLink, interfaces);
}
