import { CheckedPayload } from '../../values/checked-payload.js';
import { CodecCatalogue } from '../../values/codecs/catalogue.js';
import { FAILURE_FIELDS } from '../../values/payload.js';
import type { WireError } from '../../wire/errors.js';
import { callMessage, FAILURE, plainBody, type Message } from '../../wire/messages.js';

const acceptAny = (value: unknown): { value: unknown } => ({ value });
const codecs = new CodecCatalogue(() => undefined, { referenceOf: () => acceptAny });
export const FAILURE_PAYLOAD = new CheckedPayload(FAILURE_FIELDS, codecs);

/** Data that cannot cross is left out, so that the error itself still does. */
export function failureMessage(id: number, error: WireError): Message {
  const written = error.data === undefined ? undefined : FAILURE_PAYLOAD.writeChecked([error]);
  const body = written?.ok ? written.value : plainBody({ ...error, data: undefined });
  return callMessage(FAILURE, id, body);
}
