import type { Checked } from '../validate/values.js';
import { pack } from '../wire/codec.js';
import { FAILURE } from '../wire/messages.js';
import type { Binding } from './bindings.js';
import { Exchange, type Respond } from './exchange.js';
import { admit, DENIED, refuse, type Arrival, type Verdict } from './gate.js';
import type { Page } from './page.js';
import type { Route } from './services.js';
import { readStore } from './stores.js';
import { pumpStream } from './streams.js';

const checkArguments = ({ validator }: Route, args: unknown[]): Checked<unknown[]> =>
  validator.checkArguments(args);

function findBinding(page: Page, route: Route): Verdict<Binding> {
  const { member, service } = route;
  if (member.notImplemented)
    return refuse(page, route, 'NOT_IMPLEMENTED', 'the schema marks this as [NotImplemented]');
  const binding = service.bindings.serving(page);
  if (binding) return { ok: true, value: binding };
  const reason = `no implementation serves this page. Call ${service.model.name}.setImplementation(...) in main`;
  return refuse(page, route, 'NO_IMPLEMENTATION', reason);
}

/** Takes one call from the gate to its implementation. It is answered exactly once. */
export function startCall(
  arrival: Arrival,
  id: number,
  route: Route | undefined,
  args: unknown[],
  respond: Respond,
): void {
  if (!route) return void respond(pack([FAILURE, id, DENIED]));
  const admitted = admit(arrival, route, args, checkArguments);
  if (!admitted.ok) return void respond(pack([FAILURE, id, admitted.error]));
  const page = arrival.page!;
  const found = findBinding(page, route);
  if (!found.ok) return void respond(pack([FAILURE, id, found.error]));

  const exchange = new Exchange(page, arrival.side, id, route, admitted.value, respond);
  const { name, kind } = route.member;
  if (kind === 'store') return readStore(exchange, found.value);
  const { implementation } = found.value;
  exchange.run(
    () => implementation[name]!(...exchange.args, exchange.call),
    (result) => {
      if (kind === 'stream') return void pumpStream(exchange, result);
      const checked = exchange.mayContinue() ? exchange.check(result) : undefined;
      if (checked?.ok) exchange.resolve(checked.value, !checked.borrows);
      exchange.release();
    },
  );
}
