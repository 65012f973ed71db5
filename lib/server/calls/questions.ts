// A [MainAPI] as the app sees it: main asks, and a page answers.
import type { Checked, CheckedPayload } from '../../values/checked-payload.js';
import {
  CANCELLED,
  takingOptions,
  watchOptions,
  type CallOptions,
} from '../../wire/cancellation.js';
import { fromWireError, libraryError, type WireError } from '../../wire/errors.js';
import {
  CALL,
  callMessage,
  CANCEL,
  FAILURE,
  plainBody,
  UNDECLARED_RESULT,
  type Encoded,
  type Received,
  type Side,
} from '../../wire/messages.js';
import { isObject, put, type Fields } from '../../wire/objects.js';
import type { Connection } from '../pages/connection.js';
import { checkErrorData } from '../errors/declared-errors.js';
import { weightOfMessage } from '../pages/weight.js';
import { ONLY } from '../pages/downlink.js';
import { FAILURE_PAYLOAD } from '../errors/failures.js';
import { admit, reviewFor, type Arrival } from './gate.js';
import { DENIED } from './refusals.js';
import { refuseValue } from '../resources/refusals.js';
import type { Review } from '../resources/review.js';
import type { Server } from '../server.js';
import { labelOf, warnOfUndeclaredResult, type Route, type Service } from '../modules/services.js';
import { startTrace, type Trace } from '../trace/trace.js';

const DEFAULT_TIMEOUT_MS = 30_000;
const FREE_STEPS = 10_000;
const GONE = libraryError('GONE', 'the page is gone');
const NO_IMPLEMENTATION = libraryError(
  'NO_IMPLEMENTATION',
  "the page has not called setImplementation. Check that it has loaded, with eipc's preload",
);

/** What main has asked one page, and which of its sides implements each [MainAPI]. */
interface Asked {
  count: number;
  open: Map<
    number,
    { route: Route; answer(reply: Received, arrival: Arrival): void; abandon(): void }
  >;
  sides: WeakMap<Service, Side>;
}

const byPage = new WeakMap<Connection, Asked>();

function askedOf(page: Connection): Asked {
  if (byPage.has(page)) return byPage.get(page)!;
  const asked: Asked = { count: 0, open: new Map(), sides: new WeakMap() };
  byPage.set(page, asked);
  page.watchers.add(() => {
    for (const { route, abandon } of asked.open.values())
      if (page.phase !== 'live' || !route.service.isRegistered) abandon();
  });
  return asked;
}

/** Only the side that answers can withdraw. */
export function setAnswering(page: Connection, side: Side, service: Service, does: boolean): void {
  const { sides } = askedOf(page);
  if (does) sides.set(service, side);
  else if (sides.get(service) === side) sides.delete(service);
}

export function takeAnswer(arrival: Arrival, reply: Received): void {
  byPage
    .get(arrival.connection)
    ?.open.get(reply.id)
    ?.answer(reply, { ...arrival, way: 'answer' });
}

const answerOf = (route: Route): CheckedPayload => route.result;
const failureOf = (): CheckedPayload => FAILURE_PAYLOAD;

/** Why a frame that has no page of ours cannot be asked. */
function whyUnreachable({ platform }: Server, target: object, { access }: Service): WireError {
  const facts = platform.factsAt!(target);
  if (!facts) return GONE;
  const isLoading = facts.url === '';
  return isLoading || access.allows(facts) ? NO_IMPLEMENTATION : DENIED;
}

function pagesError(
  connection: Connection,
  route: Route,
  sent: unknown,
  review: Review | undefined,
): WireError {
  const { service } = route;
  // Main fills in the defaults of a declared error, which must stay in step with what was sent.
  const maxSteps = FREE_STEPS + weightOfMessage(plainBody(sent)) / 4;
  const checked: Checked<WireError> = isObject(sent)
    ? checkErrorData(sent as WireError, service, service.settings.limits, maxSteps, review?.judge)
    : { ok: false, reason: 'the answer is malformed' };
  if (checked.ok) return checked.value;
  return refuseValue(connection, route, 'INVALID_RESULT', checked.reason, review).error;
}

function awaitAnswer(
  connection: Connection,
  side: Side,
  route: Route,
  args: Encoded,
  options: CallOptions,
  trace: Trace | undefined,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const asked = askedOf(connection);
    // Ids are even or odd as the side is, so that only the client that was asked can answer.
    const id = 2 * ++asked.count + side;
    const close = (): void => {
      asked.open.delete(id);
      stopWatching();
    };
    const fail = (error: WireError): void => {
      close();
      trace?.failed(connection, error);
      reject(fromWireError(error, labelOf(route)));
    };
    const stopWatching = watchOptions({ timeout: DEFAULT_TIMEOUT_MS, ...options }, (error) => {
      fail(error);
      connection.downlink.post(ONLY[side], callMessage(CANCEL, id));
    });
    asked.open.set(id, {
      route,
      abandon: () => fail(GONE),
      answer(reply, arrival) {
        const isResult = reply.type !== FAILURE;
        const review = reviewFor(arrival, route, reply);
        const verdict = admit(
          arrival,
          route,
          reply,
          isResult ? answerOf : failureOf,
          trace,
          review,
        );
        if (!verdict.ok) return fail(verdict.error);
        const [value] = verdict.value;
        if (!isResult) return fail(pagesError(connection, route, value, review));
        if (reply.type === UNDECLARED_RESULT) warnOfUndeclaredResult(route);
        close();
        trace?.ended(connection, 'ok');
        resolve(value);
      },
    });
    trace?.countOut(args);
    connection.downlink.post(ONLY[side], { type: CALL, id, route: route.id, body: args });
  });
}

function ask(
  server: Server,
  route: Route,
  target: object,
  args: unknown[],
  options: CallOptions,
): Promise<unknown> {
  const trace = startTrace(server.traceLog, route);
  const fail = (error: WireError): Promise<never> => {
    trace?.failed(server.connectionAt(target), error);
    return Promise.reject(fromWireError(error, labelOf(route)));
  };
  const written = route.args.writeChecked(args);
  if (!written.ok) return fail(libraryError('INVALID_ARGUMENT', written.reason));
  if (options.signal?.aborted) return fail(CANCELLED);
  const connection = server.connectionAt(target);
  if (!connection) return fail(whyUnreachable(server, target, route.service));
  if (!connection.mayHear(route.service)) return fail(DENIED);
  const side = askedOf(connection).sides.get(route.service);
  return side === undefined
    ? fail(NO_IMPLEMENTATION)
    : awaitAnswer(connection, side, route, written.value, options, trace);
}

export function createMainApi(server: Server, service: Service): object {
  const methodsFor = (target: object, options: CallOptions): Fields => {
    const methods: Fields = {};
    for (const route of service.routes) {
      put(methods, route.member.name, (...args: unknown[]) =>
        ask(server, route, target, args, options),
      );
    }
    return methods;
  };
  return takingOptions((shared) => ({
    for(target: unknown) {
      server.platform.checkTarget(`${service.model.name}.for`, target);
      return takingOptions((options) => methodsFor(target as object, options), shared);
    },
  }));
}
