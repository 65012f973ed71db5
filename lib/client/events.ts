import { HEARD, LISTEN, plainBody } from '../wire/messages.js';
import type { Client } from './client.js';
import { Listeners } from './listeners.js';
import type { Member } from './members.js';

/** Adds a listener, and gives the function that unsubscribes. */
export type Listen = (listener: () => void) => () => void;

export function followEvent(client: Client, { route, payloads }: Member): Listen {
  const listeners = new Listeners();
  client.byRoute.set(route, (event) => {
    if (!listeners.isEmpty) listeners.emit(payloads().args.readTrusted(event));
  });
  client.router.follow(route);
  return (listener) => listeners.add(listener);
}

/** Main keeps each event until it hears that a listener had it, and sends the others again. */
export function followQueuedEvent(client: Client, { route, payloads }: Member): Listen {
  const listeners = new Listeners();
  let subscription = 0;
  let heard = 0;
  const tellMain = (type: number, value: unknown): void =>
    client.router.of(route).notify({ type, id: subscription, route, body: plainBody(value) });
  const resubscribe = (): void => {
    subscription++;
    heard = 0;
    tellMain(LISTEN, !listeners.isEmpty);
  };
  const changing = <Result>(change: () => Result): Result => {
    const wasEmpty = listeners.isEmpty;
    const result = change();
    if (listeners.isEmpty !== wasEmpty) resubscribe();
    return result;
  };
  client.byRoute.set(route, (event) => {
    if (event.id !== subscription) return;
    // First, since a listener may unsubscribe or leave the page.
    tellMain(HEARD, ++heard);
    listeners.emit(payloads().args.readTrusted(event));
  });
  client.router.follow(route, resubscribe);
  return (listener) => {
    const unsubscribe = changing(() => listeners.add(listener));
    return () => changing(unsubscribe);
  };
}
