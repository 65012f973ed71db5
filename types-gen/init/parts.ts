// What a value is made of, through the variables and the relative imports that it names.
import path from 'node:path/posix';
import type { Node } from '@babel/types';
import { isWrapper, lastNameOf, nodesIn } from './code/script.js';
import { existingFiles, scriptsNamed } from './project.js';
import type { Scripts } from './scripts.js';

type Located = [node: Node, file: string];

function importedFile(from: string, specifier: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  const stem = specifier.replace(/\.[cm]?[jt]sx?$/, '');
  return existingFiles(scriptsNamed(stem, `${stem}/index`), path.dirname(from))[0];
}

/** Scopes are not told apart. `default` stands for the file's default export. */
function valuesNamed(name: string, file: string, scripts: Scripts): Located[] {
  const tree = scripts.parse(file)?.tree;
  return (tree ? nodesIn(tree) : []).flatMap((node): Located[] => {
    if (node.type === 'VariableDeclarator' && node.init && lastNameOf(node.id) === name)
      return [[node.init, file]];
    if (node.type === 'FunctionDeclaration' && node.id?.name === name) return [[node, file]];
    if (node.type === 'ExportDefaultDeclaration' && name === 'default')
      return [[node.declaration, file]];
    if (node.type !== 'ImportDeclaration') return [];
    const own = node.specifiers.find(({ local }) => local.name === name);
    const source = own && importedFile(file, node.source.value);
    if (!source) return [];
    const exported = own.type === 'ImportSpecifier' ? lastNameOf(own.imported)! : 'default';
    return [[{ type: 'Identifier', name: exported }, source]];
  });
}

function inside(node: Node): Node[] {
  if (node.type === 'ObjectExpression') return node.properties;
  if (node.type === 'ObjectProperty') return [node.value];
  if (node.type === 'SpreadElement') return [node.argument];
  return isWrapper(node) ? [node.expression] : [];
}

/** The value itself, and its fields at any depth. It does not look into functions. */
export function partsOf(value: Node, start: string, scripts: Scripts): Node[] {
  const parts: Located[] = [[value, start]];
  const followed = new Set<string>();
  for (const [node, file] of parts) {
    parts.push(...inside(node).map((each): Located => [each, file]));
    if (node.type !== 'Identifier' || followed.has(`${node.name} ${file}`)) continue;
    followed.add(`${node.name} ${file}`);
    parts.push(...valuesNamed(node.name, file, scripts));
  }
  return parts.map(([node]) => node);
}
