// TypeScript cannot read the names of a function's parameters, and `supports` needs them.
import type { Member, Module } from '../../lib/schema/model.js';
import { block, propertyName } from './syntax.js';
import { emitType } from './types.js';

function memberEntry({ name, parameters }: Member, module: Module): string {
  const entries = parameters.map(
    (each) => `${propertyName(each.name.text)}: ${emitType(each.type, module, 'sent')};`,
  );
  return `${propertyName(name)}: ${block(entries)};`;
}

/** For each interface, the arguments of its members by name. */
export const memberEntries = (module: Module): string[] =>
  module.interfaces.map(
    ({ name, members }) =>
      `${propertyName(name)}: ${block(members.map((member) => memberEntry(member, module)))};`,
  );
