// Reads the folders out of `generateWiring({ ... })` without running the file that calls it.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parse } from '@babel/parser';
import type { Node } from '@babel/types';
import { projectPath, type Folders } from './project.js';

/** Gives no nodes for a file that does not parse. */
function nodesOf(file: string, text: string): Node[] {
  const within = (value: unknown): Node[] => {
    if (typeof value !== 'object' || value === null) return [];
    return [...('type' in value ? [value as Node] : []), ...Object.values(value).flatMap(within)];
  };
  try {
    const plugins = /\.[cm]?ts$/.test(file) ? (['typescript'] as const) : [];
    return within(
      parse(text, { sourceType: 'unambiguous', errorRecovery: true, plugins: [...plugins] }),
    );
  } catch {
    return [];
  }
}

/** `resolve`, for both `resolve` and `path.resolve`. */
function lastName(node: Node): string | undefined {
  if (node.type === 'MemberExpression') return node.computed ? undefined : lastName(node.property);
  if (node.type === 'StringLiteral') return node.value;
  return node.type === 'Identifier' ? node.name : undefined;
}

const PATH_FUNCTIONS = new Map<string | undefined, (...parts: string[]) => string>([
  ['resolve', path.resolve],
  ['join', path.join],
  ['dirname', path.dirname],
  ['cwd', () => process.cwd()],
  ['fileURLToPath', (url) => fileURLToPath(url)],
  ['URL', (relative, base) => new URL(relative, base).href],
]);

export function foldersInCalls(file: string, text: string): Folders[] {
  const nodes = nodesOf(file, text);
  const location = path.resolve(file);
  const known = new Map<string | undefined, string>([
    ['dirname', path.dirname(location)],
    ['filename', location],
    ['url', pathToFileURL(location).href],
  ]);

  /** What a constant holds, if the file has just one of that name. */
  const follow = (node: Node | undefined): Node | undefined => {
    if (node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression')
      return follow(node.expression);
    if (node?.type !== 'Identifier') return node;
    const found = nodes
      .flatMap((each) =>
        each.type === 'VariableDeclaration' && each.kind === 'const' ? each.declarations : [],
      )
      .filter(({ id, end }) => lastName(id) === node.name && end! <= node.start!);
    return found.length === 1 ? follow(found[0]!.init ?? undefined) : node;
  };

  const evaluate = (written: Node | undefined): string | undefined => {
    const node = follow(written);
    const apply = (parts: Node[], use?: (...values: string[]) => string): string | undefined => {
      const values = parts.map(evaluate);
      return values.every((value) => value !== undefined) ? use?.(...values) : undefined;
    };
    switch (node?.type) {
      case 'StringLiteral':
        return node.value;
      case 'TemplateLiteral':
        return apply(node.expressions, (...values) =>
          node.quasis.map(({ value }, index) => value.cooked + (values[index] ?? '')).join(''),
        );
      case 'BinaryExpression':
        return node.operator === '+' ? apply([node.left, node.right], (a, b) => a + b) : undefined;
      case 'Identifier':
        return node.name.startsWith('__') ? known.get(node.name.slice(2)) : undefined;
      case 'MemberExpression':
        return node.object.type === 'MetaProperty' ? known.get(lastName(node)) : undefined;
      case 'CallExpression':
      case 'NewExpression':
        return apply(node.arguments, PATH_FUNCTIONS.get(lastName(node.callee)));
    }
  };

  return nodes.flatMap((node) => {
    if (node.type !== 'CallExpression') return [];
    if (!/^(generate|watch)Wiring$/.test(lastName(node.callee) ?? '')) return [];
    const options = follow(node.arguments[0]);
    const properties = options?.type === 'ObjectExpression' ? options.properties : [];
    const [schemas, out] = ['schemaFolder', 'wiringFolder'].map((name) =>
      evaluate(
        properties
          .filter((each) => each.type === 'ObjectProperty')
          .find(({ key }) => lastName(key) === name)?.value,
      ),
    );
    return schemas && out ? [{ schemas: projectPath(schemas), out: projectPath(out) }] : [];
  });
}
