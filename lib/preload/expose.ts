// The link that the preload puts on the page's `window`.
import { PORT_EVENT, type ExposedLink, type ExposedTransport } from '../wire/link.js';
import { PAGE_SIDE } from '../wire/messages.js';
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
