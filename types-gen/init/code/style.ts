import { nodesIn, type Script } from './script.js';

/** How the user writes code, so that added lines look like theirs. */
export interface Style {
  quote: string;
  hasSemicolons: boolean;
  indent: string;
  lineEnd: string;
}

export const lineEndOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');

export const indentOf = (text: string): string =>
  /^(\t| {2,}(?!\*))(?=\S)/m.exec(text)?.[1] ?? '  ';

const USUAL: Style = { quote: "'", hasSemicolons: true, indent: '  ', lineEnd: '\n' };

const ENDS_IN_SEMICOLON = ['ImportDeclaration', 'VariableDeclaration', 'ExpressionStatement'];

/** `otherwise` answers what the script does not show. */
export function styleOf(script: Script | undefined, otherwise: Style = USUAL): Style {
  if (!script) return otherwise;
  const { text, tree } = script;
  const string = nodesIn(tree.program).find(({ type }) => type === 'StringLiteral');
  const statement = tree.program.body.find(({ type }) => ENDS_IN_SEMICOLON.includes(type));
  return {
    quote: string ? text[string.start!]! : otherwise.quote,
    hasSemicolons: statement ? /\S;$/.test(text.slice(0, statement.end!)) : otherwise.hasSemicolons,
    indent: /^[\t ]/m.test(text) ? indentOf(text) : otherwise.indent,
    lineEnd: text.includes('\n') ? lineEndOf(text) : otherwise.lineEnd,
  };
}

/** For eipc's own snippets, which have single quotes, semicolons and two spaces. */
export function restyle(code: string, style: Style): string {
  const restyleLine = (line: string): string =>
    /^\s*\/\//.test(line)
      ? line
      : line.replaceAll("'", style.quote).replace(/;$/, style.hasSemicolons ? ';' : '');
  return code
    .split('\n')
    .map((line) =>
      restyleLine(line).replace(/^( {2})+/, (spaces) => style.indent.repeat(spaces.length / 2)),
    )
    .join(style.lineEnd);
}

/** A string for such a snippet, or for a shim. It holds no quote, so either kind can go around it. */
export function literal(text: string): string {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/['"\\\p{Cc}\p{Cs}\u2028\u2029]/gu, escape)}'`;
}
