import { NO_LIMITS } from '../../values/budget.js';
import type { Checked } from '../../values/checked-payload.js';
import { isFieldHolder } from '../../values/faults.js';
import { EipcError, ownMistakeIn, toWireError, type WireError } from '../../wire/errors.js';
import { isObject, isThenable, put, type Fields } from '../../wire/objects.js';
import type { Call } from '../api.js';
import { checkErrorData, declarationOf } from './declared-errors.js';
import { FAILURE_PAYLOAD } from './failures.js';
import { warnOnce } from './log.js';
import { labelOf, type Route } from '../modules/services.js';
import { isError, isSystemError } from './system-errors.js';

const MASKED: Checked<WireError> = { ok: true, value: { message: 'The call failed' } };

/** An Error inside an EipcError's data would be cloned with its stack. */
function withoutStacks(data: unknown, seen: Map<object, unknown>): unknown {
  if (!isObject(data)) return data;
  if (seen.has(data)) return seen.get(data);
  if (isError(data)) {
    const { name, message, code } = describe(data);
    return { name, message, ...(code !== undefined && { code }) };
  }
  const inner = (part: unknown): unknown => withoutStacks(part, seen);
  const start = <Copy>(copy: Copy): Copy => {
    seen.set(data, copy);
    return copy;
  };
  if (data instanceof Map)
    return [...data].reduce(
      (copy, [key, part]) => copy.set(inner(key), inner(part)),
      start(new Map()),
    );
  if (data instanceof Set)
    return [...data].reduce((copy, part) => copy.add(inner(part)), start(new Set()));
  if (!Array.isArray(data) && !isFieldHolder(data)) return data;
  const copy = start((Array.isArray(data) ? new Array(data.length) : {}) as Fields);
  for (const [key, part] of Object.entries(data)) put(copy, key, inner(part));
  return copy;
}

function forPage(error: unknown, { service }: Route): Checked<WireError> {
  const reason = ownMistakeIn(error);
  if (reason) return { ok: false, reason };
  const checked = checkErrorData(describe(error), service, NO_LIMITS);
  if (!checked.ok) return checked;
  const wire = { ...checked.value, data: withoutStacks(checked.value.data, new Map()) };
  // Any other error crosses without the data that cannot. A declared one promises its data.
  const written = declarationOf(wire, service) && FAILURE_PAYLOAD.writeChecked([wire]);
  return written?.ok === false ? written : { ok: true, value: wire };
}

function describe(error: unknown): WireError {
  const wire = toWireError(error);
  if (isSystemError(error)) return { ...wire, message: wire.code ?? 'System error' };
  const cause = isError(error) ? error.cause : undefined;
  if (!isSystemError(cause)) return wire;
  // A wrapper often repeats the message of its cause.
  const { message, code = 'system error' } = toWireError(cause);
  return message ? { ...wire, message: wire.message.replaceAll(message, code) } : wire;
}

const fitForPage = new WeakSet<object>();

/** For eipc's own error that passes through middleware, or one that a utility process has masked. */
export function markAsFitForPage(error: Error): Error {
  fitForPage.add(error);
  return error;
}

/** What the page gets when an implementation or a middleware throws. */
export function errorForPage(thrown: unknown, route: Route, call: Call): Checked<WireError> {
  if (fitForPage.has(thrown as object)) return { ok: true, value: toWireError(thrown) };
  const { settings } = route.service;
  const reportMask = (error: unknown): void =>
    warnOnce(settings, 'maskError', () => ['maskError threw:', error]);
  try {
    if (!settings.isPackaged && !(thrown instanceof EipcError)) {
      warnOnce(route, 'threw', () => [`${labelOf(route)} threw (logged once):`, thrown]);
    }
    if (!settings.maskError) return forPage(thrown, route);
    const masked = settings.maskError(thrown, call);
    if (isThenable(masked)) masked.then(undefined, reportMask);
    return masked === undefined || isThenable(masked) ? MASKED : forPage(masked, route);
  } catch (error) {
    if (settings.maskError) reportMask(error);
    return MASKED;
  }
}
