// Apart from errors.ts, so that a page's bundle does not carry it.
import type { EipcErrorCode } from './errors.js';

const OWN_CODES: Record<EipcErrorCode, true> = {
  DENIED: true,
  NOT_EXPOSED: true,
  INVALID_ARGUMENT: true,
  INVALID_RESULT: true,
  NOT_IMPLEMENTED: true,
  NO_IMPLEMENTATION: true,
  TOO_LARGE: true,
  RATE_LIMITED: true,
  CANCELLED: true,
  TIMEOUT: true,
  GONE: true,
};

export const isOwnCode = (code: string): boolean => Object.hasOwn(OWN_CODES, code);
