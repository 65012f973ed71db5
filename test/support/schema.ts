import { compile } from '../../lib/schema/compile.js';
import { lint } from '../../lib/schema/lint.js';
import { locate } from '../../lib/schema/source.js';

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
