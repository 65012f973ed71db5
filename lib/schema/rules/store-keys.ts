import type { Field, TypeNode } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Member, Module } from '../model.js';
import { shapesOf } from './shapes.js';

function isKeyType(type: TypeNode, module: Module): boolean {
  const [shape, ...others] = shapesOf(type, module);
  if (!shape || others.length > 0) return false;
  if (shape.kind === 'bounded') return shape.bounds.base !== 'array';
  // A faulty type has an error of its own.
  return shape.kind === 'options' || shape.kind === 'faulty';
}

function whyNoKey(key: Field, module: Module): string | undefined {
  if (key.optional || key.default) return 'cannot be left out. Remove its "?" or its default';
  if (isKeyType(key.type, module)) return undefined;
  return 'must be a string, a number or an enum. Give what it stands for an id';
}

export function checkStoreKey({ name, parameters }: Member, module: Module, report: Report): void {
  const [key, second] = parameters;
  const problem = key && whyNoKey(key, module);
  if (problem) report.error(key.name, `The key of store "${name}" ${problem}.`);
  if (second) report.error(second.name, `Store "${name}" can have one key only. Join them in one.`);
}
