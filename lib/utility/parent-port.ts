// eipc's share of `process.parentPort`, which the app and its libraries use too.
import { PARENT_PORT_KEY, type ParentPort, type Port } from '../server/index.js';

interface PortEvent {
  data: Record<string, unknown> | null | undefined;
  ports: Port[];
}

type SharedPort = Pick<NodeJS.EventEmitter, 'on' | 'prependListener' | 'emit' | 'listenerCount'> & {
  postMessage(message: unknown): void;
};

/** Main sends one message there, with the port on which the others come. */
function listen(shared: SharedPort, listener: Parameters<ParentPort['on']>[1]): void {
  // Listening starts the port, so what is for a listener that comes later must now be kept here.
  const unheard: PortEvent[] = [];
  // Ahead of the others, since one that listens only once is gone after its turn.
  shared.prependListener('message', (event: PortEvent) => {
    const [port] = event.ports;
    if (event.data?.[PARENT_PORT_KEY] && port) {
      port.on('message', listener as never);
      port.start();
    } else if (shared.listenerCount('message') === 1) unheard.push(event);
  });
  shared.on('newListener', (name) => {
    if (name !== 'message') return;
    void Promise.resolve().then(() => {
      for (const event of unheard.splice(0)) shared.emit('message', event);
    });
  });
}

export const ownPartOf = (shared: SharedPort): ParentPort => ({
  on: (_, listener) => listen(shared, listener),
  postMessage: (message) => shared.postMessage({ [PARENT_PORT_KEY]: message }),
});
