// What the preload puts on the page's `window`.
import { SUPPORTS } from '../client/description.js';
import type { Exposed } from '../client/interfaces.js';
import { KEYED_STORES } from '../client/stores/keyed-store.js';
import { isSupported } from '../client/supports.js';
import { WITH_OPTIONS, withOptions, type CallOptions } from '../wire/cancellation.js';
import { PORT_EVENT, type ExposedLink, type ExposedTransport } from '../wire/link.js';
import { derived, enumObjects } from '../wire/manifest.js';
import { PAGE_SIDE } from '../wire/messages.js';
import { put, type Fields } from '../wire/objects.js';
import type { Session, SessionTransport } from './session.js';

function exposedTransport(transport: SessionTransport<MessagePort>): ExposedTransport {
  const { side, join, notify, sendSync, servingProcesses } = transport;
  // It listens only for that moment, since document.open() removes every listener.
  const takePort = (dispatch: () => void): boolean => {
    let port: MessagePort | undefined;
    const listener = (event: Event): void => void ([port] = (event as MessageEvent).ports);
    addEventListener(PORT_EVENT, listener, true);
    try {
      dispatch();
    } finally {
      removeEventListener(PORT_EVENT, listener, true);
    }
    if (port) transport.sendPort(port);
    return port !== undefined;
  };
  const toProcess: ExposedTransport['toProcess'] = (process, lastEpoch) => {
    const { epoch, link } = transport.toProcess(process, lastEpoch);
    return { epoch, link: exposedTransport(link) };
  };
  return { side, join, notify, sendSync, servingProcesses, takePort, toProcess };
}

export function exposedLink(session: Session<MessagePort>): ExposedLink {
  const link = session.linkFor(PAGE_SIDE);
  const { problem, modules, moreModules, onModulesChanged, reportMissed, ticketFor } = link;
  let element: Element | undefined;
  const commonGround = (): Element => (element ??= document.createElement('div'));
  return {
    problem,
    modules,
    moreModules,
    onModulesChanged,
    reportMissed,
    ticketFor,
    commonGround,
    ...exposedTransport(link),
  };
}

/** The bridge copies only what is enumerable. A signal reaches this side as an empty object. */
function bridged(api: Fields, exposed: Exposed): Fields {
  const copy = ({ signal, timeout }: CallOptions): Fields =>
    bridged(withOptions(api, { timeout, ...(signal?.addEventListener && { signal }) }), exposed);
  const keyed = exposed.members
    .filter(([, , variant]) => variant === 'keyed')
    .map(([name]) => name);
  const supports = (path: unknown): boolean =>
    typeof path === 'string' && isSupported(api, path, shown);
  const shown: Fields = { ...api, [WITH_OPTIONS]: copy, [SUPPORTS]: supports };
  if (keyed.length > 0) Reflect.set(shown, KEYED_STORES, keyed);
  return shown;
}

/** `createHooks` finds a store by its longer name, and must not find it twice. */
function underAlias(api: Fields, exposed: Exposed): Fields {
  const copy = bridged(api, exposed);
  for (const [name, kind] of exposed.members)
    if (kind === 'store') delete copy[derived.store(name)];
  return copy;
}

/** The `window[module]` objects. A page of another release has nothing else, so aliases are here. */
export function moduleObjects(interfaces: Exposed[]): Map<string, Fields> {
  const modules = new Map<string, Fields>();
  for (const exposed of interfaces) {
    const module = modules.get(exposed.module.name) ?? enumObjects(exposed.module.enums);
    modules.set(exposed.module.name, module);
    put(module, exposed.name, bridged(exposed.api(), exposed));
    for (const alias of exposed.aliases)
      if (!interfaces.some((each) => each.name === alias && each.module === exposed.module))
        put(module, alias, underAlias(exposed.api(), exposed));
  }
  return modules;
}
