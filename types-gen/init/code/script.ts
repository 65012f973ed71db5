// Reading the user's JavaScript and TypeScript, which is never run.
import { parse, type ParserPlugin } from '@babel/parser';
import type { File, Node, ObjectExpression, ObjectProperty } from '@babel/types';

export const SCRIPT_EXTENSIONS = ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs'];

export const isScript = (file: string): boolean =>
  SCRIPT_EXTENSIONS.some((extension) => file.endsWith(`.${extension}`));

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

export interface Script {
  text: string;
  tree: File;
}

/** Gives nothing for a file that does not parse. */
export function parseScript(file: string, text: string | undefined): Script | undefined {
  if (text === undefined) return undefined;
  const plugins: ParserPlugin[] = ['decorators-legacy'];
  if (isTypeScript(file)) plugins.push('typescript');
  if (!/\.[cm]?ts$/.test(file)) plugins.push('jsx');
  try {
    const tree = parse(text, {
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      createParenthesizedExpressions: true,
      attachComment: false,
      plugins,
    });
    return { text, tree };
  } catch {
    return undefined;
  }
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

/** A node and all below it, in the order of the text. */
export function nodesIn(node: Node): Node[] {
  return [node, ...Object.values(node).flat().filter(isNode).flatMap(nodesIn)];
}

const WRAPPERS = ['TSAsExpression', 'TSSatisfiesExpression', 'ParenthesizedExpression'];

/** Whether a node has the value of the expression inside it. */
export const isWrapper = (node: Node): node is Node & { expression: Node } =>
  WRAPPERS.includes(node.type);

export function stringOf(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  const isPlain = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlain ? node.quasis[0]!.value.cooked : undefined;
}

/** `c` for both `c` and `a.b.c`. */
export function lastNameOf(node: Node): string | undefined {
  if (node.type === 'MemberExpression') return lastNameOf(node.property);
  return node.type === 'Identifier' ? node.name : stringOf(node);
}

export function propertyOf(object: ObjectExpression, key: string): ObjectProperty | undefined {
  return object.properties.findLast(
    (each): each is ObjectProperty =>
      each.type === 'ObjectProperty' && !each.computed && lastNameOf(each.key) === key,
  );
}

/** The values of every property with this key, at any depth. */
export function valuesOf(node: Node, key: string): Node[] {
  return nodesIn(node).flatMap((each) =>
    each.type === 'ObjectExpression' ? (propertyOf(each, key)?.value ?? []) : [],
  );
}

/** The arguments of every call of a function or method with this name. */
export function callsOf(node: Node, name: string): Node[][] {
  return nodesIn(node).flatMap((each) =>
    each.type === 'CallExpression' && lastNameOf(each.callee) === name ? [each.arguments] : [],
  );
}

/** The paths that a value spells out: strings, `join(folder, 'a', 'b')`, and lists of these. */
export function pathsIn(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case 'ArrayExpression':
      return node.elements.flatMap(pathsIn);
    case 'ObjectExpression':
      return node.properties.flatMap(pathsIn);
    case 'ObjectProperty':
      return pathsIn(node.value);
    case 'CallExpression':
    case 'NewExpression':
      return [node.arguments.flatMap(pathsIn).join('/')];
    case 'TemplateLiteral':
      return [node.quasis.at(-1)!.value.raw];
    default:
      return node?.type === 'StringLiteral' ? [node.value] : [];
  }
}
