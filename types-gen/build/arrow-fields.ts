import fs from 'node:fs';
import { parse } from '@babel/parser';
import { traverseFast, type Node } from '@babel/types';
import type { Plugin } from 'esbuild';
import MagicString from 'magic-string';

function holdsArrow(value: Node): boolean {
  let isFound = false;
  traverseFast(value, (node) => void (isFound ||= node.type === 'ArrowFunctionExpression'));
  return isFound;
}

/**
 * electron-vite's `bytecode` has Babel turn arrows into functions, which it cannot do in a class field.
 * So each such field gets its value from inside a function.
 */
export const arrowFields: Plugin = {
  name: 'arrow-fields',
  setup: ({ onLoad }) =>
    onLoad({ filter: /[\\/]lib[\\/].*\.ts$/ }, ({ path }) => {
      const code = new MagicString(fs.readFileSync(path, 'utf8'));
      const tree = parse(code.original, {
        sourceType: 'module',
        plugins: ['typescript'],
        createParenthesizedExpressions: true,
      });
      traverseFast(tree, (node) => {
        const isField = node.type === 'ClassProperty' || node.type === 'ClassPrivateProperty';
        if (!isField || !node.value || !holdsArrow(node.value)) return;
        code.appendLeft(node.value.start!, '(function () { return ');
        code.appendRight(node.value.end!, '; }).call(this)');
      });
      return { contents: code.toString(), loader: 'ts' };
    }),
};
