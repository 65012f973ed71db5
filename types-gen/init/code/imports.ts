import type { Node } from '@babel/types';
import { callsOf, nodesIn, stringOf, type Script } from './script.js';
import { literal, restyle, type Style } from './style.js';

const required = (node: Node): string[] =>
  callsOf(node, 'require').flatMap(([specifier]) => stringOf(specifier) ?? []);

/** All that a script loads, in whichever way. */
export function specifiersIn({ tree }: Script): string[] {
  const imported = nodesIn(tree.program).flatMap((node) => {
    if (node.type === 'CallExpression' && node.callee.type === 'Import')
      return stringOf(node.arguments[0]) ?? [];
    return 'source' in node ? (stringOf(node.source ?? undefined) ?? []) : [];
  });
  return [...imported, ...required(tree.program)];
}

export const usesRequire = ({ tree }: Script): boolean =>
  tree.program.sourceType === 'script' &&
  nodesIn(tree.program).some(
    (node) => node.type === 'Identifier' && ['require', 'module'].includes(node.name),
  );

export function importLine(specifier: string, binding: string, isCommonJs: boolean): string {
  if (isCommonJs) return `${binding && `const ${binding} = `}require(${literal(specifier)});`;
  return `import ${binding && `${binding} from `}${literal(specifier)};`;
}

function isImport(statement: Node): boolean {
  if (statement.type === 'ImportDeclaration') return true;
  const isSimple = ['VariableDeclaration', 'ExpressionStatement'].includes(statement.type);
  const hasBody = nodesIn(statement).some(({ type }) => type.includes('Function'));
  return isSimple && !hasBody && required(statement).length > 0;
}

/** These mean something only at the top of a file. */
const FILE_PRAGMA =
  /<reference|@ts-nocheck|@ts-check|@jsx|@flow|eslint(-disable|-env)?\s|@licen[sc]e/;

/** Where the imports end, or else the heading. A comment stays with the statement right below it. */
function endOfHead({ text, tree }: Script): number {
  const { body, directives, interpreter } = tree.program;
  const firstOther = body.findIndex((statement) => !isImport(statement));
  const lastImport = (firstOther < 0 ? body : body.slice(0, firstOther)).at(-1);
  // Code without semicolons may have one at the start of the next line.
  if (lastImport) return text.slice(0, lastImport.end!).replace(/\s*\n\s*;$/, '').length;
  const headings = tree.comments!.filter(
    ({ value, end }) =>
      !body[0] ||
      (end! <= body[0].start! && (FILE_PRAGMA.test(value) || /^\s*\n\s*\n/.test(text.slice(end)))),
  );
  return Math.max(0, ...[interpreter, ...directives, ...headings].map((each) => each?.end ?? 0));
}

/** Adds one of eipc's lines below the script's own imports. */
export function withImport(script: Script, line: string, style: Style): string {
  const { text } = script;
  const head = endOfHead(script);
  const next = script.tree.program.body.find(({ start }) => start! >= head);
  // Without a semicolon, a statement that starts so would continue ours.
  const needsSemicolon =
    next && /[([`+/-]/.test(text[next.start!]!) && text[next.start! - 1] !== ';';
  const added = restyle(line, needsSemicolon ? { ...style, hasSemicolons: true } : style);
  if (head === 0) {
    const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
    const rest = text.slice(mark.length);
    return mark + added + style.lineEnd.repeat(rest.trim() ? 2 : 1) + rest;
  }
  const restOfLine = /^[\t ]*(\/\/.*|\/\*(?:(?!\*\/).)*\*\/[\t ]*)?(?=\r?\n|$)/.exec(
    text.slice(head),
  );
  const at = head + (restOfLine?.[0].length ?? 0);
  return (
    text.slice(0, at) + style.lineEnd + added + (restOfLine ? '' : style.lineEnd) + text.slice(at)
  );
}
