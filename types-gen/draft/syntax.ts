// Small questions about TypeScript's trees.
import type TS from 'typescript';
import { ts } from './compiler.js';

/** Without what has the value of the expression inside it. */
export function unwrap(node: TS.Node): TS.Node {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isTypeAssertionExpression(node) ||
    node.kind === ts.SyntaxKind.SatisfiesExpression;
  return isWrapper ? unwrap((node as TS.ParenthesizedExpression).expression) : node;
}

/** `c` for `c`, `a.b.c` and `a['c']`. */
export function lastNameOf(wrapped: TS.Node): string | undefined {
  const node = unwrap(wrapped);
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isQualifiedName(node)) return node.right.text;
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression)
      ? node.argumentExpression.text
      : undefined;
  return ts.isIdentifier(node) || ts.isPrivateIdentifier(node) || ts.isStringLiteral(node)
    ? node.text
    : undefined;
}

/** `a.b` for `a.b.c`. */
export function objectOf(wrapped: TS.Node): TS.Expression | undefined {
  const node = unwrap(wrapped);
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
    ? node.expression
    : undefined;
}

/** In the order of the text, and without recursion, since a long chain of calls is a deep tree. */
export function descendants<Found extends TS.Node>(
  root: TS.Node,
  isWanted: (node: TS.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (isWanted(node)) found.push(node);
    const children: TS.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) stack.push(child);
  }
  return found;
}

export type Implementation = TS.FunctionLikeDeclaration & { body: TS.Node };

export const isImplementation = (node: unknown): node is Implementation =>
  isNode(node) && ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;

export const isNode = (value: unknown): value is TS.Node =>
  typeof value === 'object' && value !== null && 'kind' in value;

export const isAssignment = (node: TS.Node): node is TS.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;

export const isInJavaScript = (node: TS.Node): boolean =>
  /\.[cm]?jsx?$/.test(node.getSourceFile().fileName);

/** Without a declared `this`. */
export const parametersOf = (node: TS.SignatureDeclaration): TS.ParameterDeclaration[] =>
  node.parameters.filter(({ name }) => lastNameOf(name) !== 'this');

/** Where a name is declared, through imports and exports. For an import that leads nowhere, the import. */
export function declarationOf(checker: TS.TypeChecker, node: TS.Node): TS.Declaration | undefined {
  const own = ts.isShorthandPropertyAssignment(node)
    ? checker.getShorthandAssignmentValueSymbol(node)
    : checker.getSymbolAtLocation(ts.isPropertyAccessExpression(node) ? node.name : node);
  const target = own && own.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(own) : own;
  const declarations = target?.declarations?.length ? target.declarations : own?.declarations;
  return declarations?.find(isImplementation) ?? target?.valueDeclaration ?? declarations?.[0];
}

/** The start of a piece of code, on one line. */
export function excerptOf(node: TS.Node): string {
  const text = node.getText().replace(/\s+/g, ' ');
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}
