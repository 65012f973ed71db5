// Reads the folders out of `generateWiring({ ... })` without running the file that calls it.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Node } from '@babel/types';
import { isWrapper, lastNameOf, nodesIn, parseScript, propertyOf } from '../code/script.js';
import { projectPath, type Folders } from './project.js';

const PATH_FUNCTIONS = new Map<string | undefined, (...parts: string[]) => string>([
  ['resolve', path.resolve],
  ['join', path.join],
  ['dirname', path.dirname],
  ['cwd', () => process.cwd()],
  ['fileURLToPath', (url) => fileURLToPath(url)],
  ['URL', (relative, base) => new URL(relative, base).href],
]);

export function foldersInCalls(file: string, text: string): Folders[] {
  const script = parseScript(file, text);
  const nodes = script ? nodesIn(script.tree) : [];
  const location = path.resolve(file);
  const known = new Map<string | undefined, string>([
    ['dirname', path.dirname(location)],
    ['filename', location],
    ['url', pathToFileURL(location).href],
  ]);

  /** What a constant holds, if the file has just one of that name. */
  const follow = (node: Node | undefined): Node | undefined => {
    if (node && isWrapper(node)) return follow(node.expression);
    if (node?.type !== 'Identifier') return node;
    const found = nodes
      .flatMap((each) =>
        each.type === 'VariableDeclaration' && each.kind === 'const' ? each.declarations : [],
      )
      .filter(({ id, end }) => lastNameOf(id) === node.name && end! <= node.start!);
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
        return node.object.type === 'MetaProperty' ? known.get(lastNameOf(node)) : undefined;
      case 'CallExpression':
      case 'NewExpression':
        return apply(node.arguments, PATH_FUNCTIONS.get(lastNameOf(node.callee)));
    }
  };

  return nodes.flatMap((node) => {
    if (node.type !== 'CallExpression') return [];
    if (!/^(generate|watch)Wiring$/.test(lastNameOf(node.callee) ?? '')) return [];
    const options = follow(node.arguments[0]);
    if (options?.type !== 'ObjectExpression') return [];
    const [schemas, out] = ['schemaFolder', 'wiringFolder'].map((name) =>
      evaluate(propertyOf(options, name)?.value),
    );
    return schemas && out ? [{ schemas: projectPath(schemas), out: projectPath(out) }] : [];
  });
}
