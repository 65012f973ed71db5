// A bundler's config file: finding its object, and adding to it.
import type { ArrayExpression, Node, ObjectExpression } from '@babel/types';
import { isWrapper, lastNameOf, nodesIn, propertyOf, type Script } from './script.js';
import { restyle, type Style } from './style.js';

function constantOf({ tree }: Script, name: string): Node | undefined {
  const patterns = nodesIn(tree).flatMap((node) => {
    if (node.type === 'VariableDeclarator') return node.id;
    return 'params' in node ? (node.params as Node[]) : [];
  });
  const isShadowed =
    patterns.flatMap(nodesIn).filter((each) => lastNameOf(each) === name).length > 1;
  if (isShadowed) return undefined;
  const declarator = tree.program.body
    .map((each) => (each.type === 'ExportNamedDeclaration' ? each.declaration : each))
    .flatMap((each) =>
      each?.type === 'VariableDeclaration' && each.kind === 'const' ? each.declarations : [],
    )
    .find(({ id }) => lastNameOf(id) === name);
  return declarator?.init ?? undefined;
}

/** One step from what is written towards the object that it stands for. */
function unwrap(script: Script, node: Node): Node | undefined {
  if (isWrapper(node)) return node.expression;
  switch (node.type) {
    case 'Identifier':
      return constantOf(script, node.name);
    case 'CallExpression':
      return lastNameOf(node.callee) === 'defineConfig' ? node.arguments[0] : undefined;
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return node.body;
    case 'BlockStatement': {
      const returns = nodesIn(node).filter((each) => each.type === 'ReturnStatement');
      return returns.length === 1 ? (returns[0]!.argument ?? undefined) : undefined;
    }
    default:
      return undefined;
  }
}

export function objectAt(script: Script, start: Node | undefined): ObjectExpression | undefined {
  const seen = new Set<Node>();
  for (let node = start; node && !seen.has(node); node = unwrap(script, node)) {
    if (node.type === 'ObjectExpression') return node;
    seen.add(node);
  }
  return undefined;
}

/** The default export, `module.exports`, or else the only named export. */
export function configOf(script: Script): ObjectExpression | undefined {
  const named: Node[] = [];
  for (const statement of script.tree.program.body) {
    if (statement.type === 'ExportDefaultDeclaration')
      return objectAt(script, statement.declaration);
    const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (expression?.type === 'AssignmentExpression' && lastNameOf(expression.left) === 'exports')
      return objectAt(script, expression.right);
    const declaration =
      statement.type === 'ExportNamedDeclaration' ? statement.declaration : undefined;
    if (declaration?.type === 'VariableDeclaration')
      named.push(...declaration.declarations.map(({ id }) => id));
  }
  return named.length === 1 ? objectAt(script, named[0]) : undefined;
}

/** Puts an entry first, where no trailing comma or comment can be in its way. */
function withFirstEntry(
  { text }: Script,
  list: ObjectExpression | ArrayExpression,
  entry: string,
  style: Style,
): string {
  const isObject = list.type === 'ObjectExpression';
  const [first] = isObject ? list.properties : list.elements;
  const opening = list.start! + 1;
  const lineBreak = /^[\t ]*(\/\/.*)?(?=\r?\n\s*?([\t ]*)\S)/.exec(text.slice(opening));
  const insert = (at: number, added: string): string => text.slice(0, at) + added + text.slice(at);
  if (lineBreak) {
    const isEmpty = /^\s*[\]}]/.test(text.slice(opening + lineBreak[0].length));
    const indent = lineBreak[2] + (isEmpty ? style.indent : '');
    return insert(opening + lineBreak[0].length, `${style.lineEnd}${indent}${entry},`);
  }
  if (isObject) return insert(opening, ` ${entry}${first ? ',' : ' '}`);
  return insert(opening, first === undefined ? entry : `${entry}, `);
}

export interface Entry {
  /** The keys that lead to it. Those that are missing are added. */
  keys: string[];
  code: string;
  /** A value is set only where there is none. Vite's `plugins` is a list that may hold lists. */
  as: 'value' | 'item' | 'item beside lists';
}

export const nested = ({ keys, code, as }: Entry): string =>
  keys.map((key) => `${key}: `).join('{ ') +
  (as === 'value' ? code : `[${code}]`) +
  ' }'.repeat(keys.length - 1);

/** Gives nothing where the text does not show what the keys lead to. */
export function withEntry(
  script: Script,
  object: ObjectExpression | undefined,
  entry: Entry,
  style: Style,
): string | undefined {
  if (!object) return undefined;
  const [key, ...keys] = entry.keys;
  const property = propertyOf(object, key!);
  const mayHoldKey = (each: ObjectExpression['properties'][number]): boolean =>
    each.type === 'SpreadElement' || each.computed || lastNameOf(each.key) === key;
  const later = object.properties.slice(property ? object.properties.indexOf(property) + 1 : 0);
  if (later.some(mayHoldKey)) return undefined;
  if (!property) return withFirstEntry(script, object, restyle(nested(entry), style), style);
  const { value } = property;
  if (keys.length > 0) return withEntry(script, objectAt(script, value), { ...entry, keys }, style);
  if (entry.as === 'value') return script.text;
  const code = restyle(entry.code, style);
  if (value.type === 'ArrayExpression') return withFirstEntry(script, value, code, style);
  const { text } = script;
  const [start, end] = [value.start!, value.end!];
  const list = `[${code}, ${entry.as === 'item' ? '...' : ''}${text.slice(start, end)}]`;
  return text.slice(0, start) + (property.shorthand ? `${key}: ${list}` : list) + text.slice(end);
}
