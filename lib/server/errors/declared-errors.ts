import type { ErrorDeclaration } from '../../schema/ast.js';
import { CheckedPayload, type Checked } from '../../values/checked-payload.js';
import type { Judge } from '../../values/codecs/codec.js';
import { resultFields } from '../../values/payload.js';
import type { SizeLimits } from '../../values/shapes/shape.js';
import type { WireError } from '../../wire/errors.js';
import type { Service } from '../modules/services.js';

const payloads = new WeakMap<ErrorDeclaration, CheckedPayload>();

export function declarationOf(
  { isEipcError, code }: WireError,
  { shapes }: Service,
): ErrorDeclaration | undefined {
  const declaration = isEipcError ? shapes.module.declarations.get(code!) : undefined;
  return declaration?.kind === 'error' ? declaration : undefined;
}

/** Checks and trims the data of an error whose code the schema declares. Any other stays as it is. */
export function checkErrorData(
  error: WireError,
  service: Service,
  limits: SizeLimits,
  maxSteps = Infinity,
  judge?: Judge,
): Checked<WireError> {
  const { shapes, codecs } = service;
  const declaration = declarationOf(error, service);
  if (!declaration) return { ok: true, value: error };
  if (!payloads.has(declaration)) {
    const fields = resultFields(`${declaration.name.text}.data`, shapes.ofStructure(declaration));
    payloads.set(declaration, new CheckedPayload(fields, codecs));
  }
  const checked = payloads.get(declaration)!.trim([error.data ?? {}], limits, maxSteps, judge);
  return checked.ok ? { ok: true, value: { ...error, data: checked.value[0] } } : checked;
}
