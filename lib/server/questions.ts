// A [MainAPI] as the app sees it: main asks, and a page answers.
import type { Checked, CheckedPayload } from '../values/checked-payload.js';
import { CANCELLED, takingOptions, watchOptions, type CallOptions } from '../wire/cancellation.js';
import { fromWireError, libraryError, type WireError } from '../wire/errors.js';
import {
  CALL,
  callMessage,
  CANCEL,
  FAILURE,
  UNDECLARED_RESULT,
  type Encoded,
  type Side,
} from '../wire/messages.js';
import { isObject, put, type Fields } from '../wire/objects.js';
import type { Connection } from './connection.js';
import { checkErrorData } from './declared-errors.js';
import { ONLY } from './downlink.js';
import { FAILURE_PAYLOAD } from './failures.js';
import { admit, DENIED, refuse } from './gate.js';
import type { Server } from './server.js';
import { labelOf, warnOfUndeclaredResult, type Route, type Service } from './services.js';
import { startTrace, type Trace } from './trace.js';

const DEFAULT_TIMEOUT_MS = 30_000;
const GONE = libraryError('GONE', 'the page is gone');
const NO_IMPLEMENTATION = libraryError(
  'NO_IMPLEMENTATION',
  "the page has not called setImplementation. Check that it has loaded, with eipc's preload",
);

const answerOf = (route: Route): CheckedPayload => route.result;
const failureOf = (): CheckedPayload => FAILURE_PAYLOAD;

/** Why a frame that has no page of ours cannot be asked. */
function whyUnreachable({ platform }: Server, target: object, { access }: Service): WireError {
  const facts = platform.factsAt(target);
  if (!facts) return GONE;
  const isLoading = facts.url === '';
  return isLoading || access.allows(facts) ? NO_IMPLEMENTATION : DENIED;
}

function pagesError(connection: Connection, route: Route, sent: unknown): WireError {
  const { service } = route;
  const checked: Checked<WireError> = isObject(sent)
    ? checkErrorData(sent as WireError, service, service.settings.limits)
    : { ok: false, reason: 'the answer is malformed' };
  if (checked.ok) return checked.value;
  return refuse(connection, route, 'INVALID_RESULT', checked.reason).error;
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
    // Ids are even or odd as the side is, so that only the client that was asked can answer.
    const id = 2 * ++connection.questionCount + side;
    const close = (): void => {
      connection.questions.delete(id);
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
    connection.questions.set(id, {
      route,
      abandon: () => fail(GONE),
      answer(reply, owners) {
        const isResult = reply.type !== FAILURE;
        const arrival = { connection, side, way: 'answer' as const, owners };
        const verdict = admit(arrival, route, reply, isResult ? answerOf : failureOf, trace);
        if (!verdict.ok) return fail(verdict.error);
        const [value] = verdict.value;
        if (!isResult) return fail(pagesError(connection, route, value));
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
  const side = connection.implemented.get(route.service);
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
