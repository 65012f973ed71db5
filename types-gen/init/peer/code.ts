// Pieces of the shims' text.
import type { Module } from '../../../lib/schema/model.js';
import { literal } from '../code/style.js';
import type { Folders } from './project.js';
import type { Toolchain } from './toolchain.js';

export interface ShimContext extends Folders, Toolchain {
  module: Module;
}

/** On one line if that is short, for projects that have no formatter. */
export function braces(items: string[]): string {
  const line = `{ ${items.join(', ')} }`;
  return line.length <= 60 ? line : `{\n${items.map((item) => `  ${item},\n`).join('')}}`;
}

/** Groups of lines, with a blank line between groups. */
export const paragraphs = (...groups: string[][]): string =>
  `${groups
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;

export const shimImport = (side: string, { module, extension }: ShimContext): string =>
  literal(`../${side}/${module.name}${extension}`);

/** Only TypeScript follows this import, and it takes `.js` under every module resolution. */
export const typesImport = ({ name }: Module): string => literal(`../${name}.eipc.js`);

export const exportCommon = (context: ShimContext): string =>
  `export * from ${shimImport('common', context)};`;

export const exportInterfaces = ({ interfaces }: Module, call: string): string =>
  interfaces.length > 0
    ? `export const ${braces(interfaces.map(({ name }) => name))} = ${call};`
    : `${call};`;
