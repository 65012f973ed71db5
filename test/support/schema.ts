import { compile } from '../../lib/schema/compile.js';
import { lint } from '../../lib/schema/lint.js';
import { locate } from '../../lib/schema/source.js';
import { TypeSchemas } from '../../lib/validate/types.js';
import { MemberValidator } from '../../lib/validate/values.js';

export const compileText = (text, extraChecks = undefined) =>
  compile([{ filename: 'a.eipc', text }], extraChecks);

function place(span) {
  const { line, column } = locate(span);
  return `${line}:${column}`;
}

/** `line:column message` for each problem. The module line is added as line 1. */
export function problems(body, extraChecks = undefined) {
  return compileText(`module A\n${body}`, extraChecks).diagnostics.map(
    ({ span, message, related }) =>
      `${place(span)} ${message}${related ? ` (${place(related.span)})` : ''}`,
  );
}

export const advice = (body) => problems(body, lint);

/** Validates values against a type, giving the output or the reason. */
export function validatorOf(type, declarations = '', references = {}) {
  const { modules, diagnostics } =
    compileText(`module A\n${declarations}\nvalidator V = AND(is_main_frame is true)
    [RendererAPI] [Validator=V] interface I { m(value: ${type}) }`);
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  const validator = new MemberValidator(
    modules[0].interfaces[0].members[0],
    new TypeSchemas(modules[0], references),
  );
  return (value) => {
    const checked = validator.checkArguments([value]);
    return checked.ok ? checked.value[0] : checked.reason.replace('validation failed at ', '');
  };
}
