import { factsOf } from '../validate/facts.js';
import type { Checked } from '../validate/values.js';
import { CANCELLED, takingOptions, watchOptions, type CallOptions } from '../wire/cancellation.js';
import { pack } from '../wire/codec.js';
import { fromWireError, libraryError, type WireError } from '../wire/errors.js';
import { CALL, CANCEL, RESULT, type Side } from '../wire/messages.js';
import { isObject, put, type Fields } from '../wire/objects.js';
import type { MainApi } from './api.js';
import { UNCLONEABLE } from './exchange.js';
import { checkTarget, isContents } from './frames.js';
import { admit, DENIED } from './gate.js';
import type { Contents, Frame } from './host.js';
import type { Page } from './page.js';
import type { Pages } from './pages.js';
import { labelOf, type Route, type Service } from './services.js';

const DEFAULT_TIMEOUT_MS = 30_000;
const GONE = libraryError('GONE', 'the page is gone');
const NO_IMPLEMENTATION = libraryError(
  'NO_IMPLEMENTATION',
  "the page has not called setImplementation. Check that it has loaded, with eipc's preload",
);

const checkAnswer = ({ validator }: Route, [answer]: unknown[]): Checked =>
  validator.checkResult(answer);

const checkFailure = (_route: Route, [error]: unknown[]): Checked =>
  isObject(error)
    ? { ok: true, value: error, borrows: true }
    : { ok: false, reason: 'the answer is malformed' };

/** Why a frame that has no page of ours cannot be asked. */
function whyUnreachable(target: Contents | Frame, { access }: Service): WireError {
  try {
    const { url, origin, parent } = isContents(target) ? target.mainFrame : target;
    const isLoading = url === '';
    return isLoading || access.allows(factsOf({ url, origin, isMainFrame: !parent }))
      ? NO_IMPLEMENTATION
      : DENIED;
  } catch {
    return GONE;
  }
}

function awaitAnswer(
  page: Page,
  side: Side,
  route: Route,
  args: unknown[],
  options: CallOptions,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    // Ids are even or odd as the side is, so that only the client that was asked takes the question.
    const id = 2 * ++page.questionCount + side;
    const close = (): void => {
      page.questions.delete(id);
      stopWatching();
    };
    const fail = (error: WireError): void => {
      close();
      reject(fromWireError(error, labelOf(route)));
    };
    const stopWatching = watchOptions({ timeout: DEFAULT_TIMEOUT_MS, ...options }, (error) => {
      fail(error);
      page.pusher.post(side, pack([CANCEL, id]));
    });
    page.questions.set(id, {
      route,
      abandon: () => fail(GONE),
      answer([type, , value], mayShare) {
        const arrival = { page, side, kinds: ['question' as const], mayShare };
        const verdict = admit(
          arrival,
          route,
          [value],
          type === RESULT ? checkAnswer : checkFailure,
        );
        if (!verdict.ok) return fail(verdict.error);
        if (type !== RESULT) return fail(verdict.value as WireError);
        close();
        resolve(verdict.value);
      },
    });
    if (!page.pusher.post(side, pack([CALL, id, route.id, ...args])))
      fail(libraryError('INVALID_ARGUMENT', UNCLONEABLE));
  });
}

function ask(
  route: Route,
  target: Contents | Frame,
  args: unknown[],
  options: CallOptions,
  pages: Pages,
): Promise<unknown> {
  const refuse = (error: WireError): Promise<never> =>
    Promise.reject(fromWireError(error, labelOf(route)));
  const checked = route.validator.checkArguments(args);
  if (!checked.ok) return refuse(libraryError('INVALID_ARGUMENT', checked.reason));
  if (options.signal?.aborted) return refuse(CANCELLED);
  const page = pages.in(target);
  if (!page?.facts) return refuse(whyUnreachable(target, route.service));
  if (!page.mayUse(route.service)) return refuse(DENIED);
  const side = page.implemented.get(route.service);
  return side === undefined
    ? refuse(NO_IMPLEMENTATION)
    : awaitAnswer(page, side, route, checked.value, options);
}

export function createMainApi(service: Service, pages: Pages): MainApi<object> {
  const methodsFor = (target: Contents | Frame, options: CallOptions): Fields => {
    const methods: Fields = {};
    for (const route of service.routes) {
      put(methods, route.member.name, (...args: unknown[]) =>
        ask(route, target, args, options, pages),
      );
    }
    return methods;
  };
  return takingOptions((shared) => ({
    for(target) {
      checkTarget(`${service.model.name}.for`, target);
      return takingOptions((options) => methodsFor(target, options), shared);
    },
  }));
}
