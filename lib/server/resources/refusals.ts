import type { EipcErrorCode } from '../../wire/errors.js';
import { refuse, type Refused } from '../calls/refusals.js';
import { warnOnce } from '../errors/log.js';
import { labelOf, type Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';
import type { Review } from './review.js';

/** Refuses a message that does not fit its types. If a resource was the cause, the app hears why. */
export function refuseValue(
  page: Connection,
  route: Route,
  code: EipcErrorCode,
  reason: string,
  review: Review | undefined,
): Refused {
  const { limits, isPackaged } = route.service.settings;
  const { detail, isTooFast } = review?.refusal ?? {};
  if (isTooFast) {
    const tooFast = `its paths took more than ${limits.maxDiskLooks} looks at the disk in a second (limits.maxDiskLooks)`;
    return refuse(page, route, 'RATE_LIMITED', tooFast);
  }
  const forApp = detail ? `${reason}. It was refused, since ${detail}` : reason;
  if (review?.refusal && !isPackaged)
    warnOnce(route, detail ?? reason, () => [`Refused ${labelOf(route)}: ${forApp}`]);
  return refuse(page, route, code, reason, forApp);
}

const NO_LONGER_GRANTED =
  'validation failed: an argument is no longer one that the app has granted';

/** For a call that has waited, and whose review no longer holds. */
export const refuseRevoked = (page: Connection, route: Route, review: Review): Refused =>
  refuseValue(page, route, 'INVALID_ARGUMENT', NO_LONGER_GRANTED, review);
