// The ways that lead to one call of Electron's: through the app's wrappers, and round its loops.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Project } from '../project/program.js';
import {
  declarationOf,
  descendants,
  isAssignment,
  isImplementation,
  isNode,
  lastNameOf,
  objectOf,
  unwrap,
} from '../syntax.js';
import { bindingsOf, Values, type Bindings, type Variable } from './values.js';

export interface Trail {
  bindings: Bindings;
  /** From Electron's call outwards. */
  calls: TS.CallExpression[];
  /** Whether a call on it was matched by its name alone. */
  isGuess: boolean;
}

/** What a page calls a preload's functions by. */
const BRIDGE = /ipc|electron|bridge|\bapi\b|^window\./i;

function nameOfFunction(node: TS.SignatureDeclaration): string | undefined {
  let holder: TS.Node = node.parent;
  while (unwrap(holder) !== holder) holder = holder.parent;
  if (isAssignment(holder)) return lastNameOf(holder.left);
  const { name } = ts.isArrowFunction(node) || !node.name ? (holder as TS.NamedDeclaration) : node;
  return name && lastNameOf(name);
}

export class Trails {
  readonly calls: TS.CallExpression[];
  readonly #byName = new Map<string | undefined, TS.CallExpression[]>();

  constructor(
    private readonly project: Project,
    /** Such a call is no wrapper's caller, though it may have a wrapper's name. */
    private readonly isElectrons: (call: TS.CallExpression) => boolean,
  ) {
    this.calls = project.sources.flatMap((source) => descendants(source, ts.isCallExpression));
    for (const call of this.calls) {
      const callee = unwrap(call.expression);
      // It may have been imported under another name.
      const declared = ts.isIdentifier(callee) && declarationOf(project.checker, callee);
      const { name } = (declared || {}) as TS.NamedDeclaration;
      for (const each of new Set([lastNameOf(callee), name && lastNameOf(name)])) {
        if (!this.#byName.has(each)) this.#byName.set(each, []);
        if (each !== undefined) this.#byName.get(each)!.push(call);
      }
    }
  }

  /** One longer trail for each value that the variable is seen to get. */
  extend(trail: Trail, variable: Variable): Trail[] {
    const list = listLoopedBy(variable);
    if (!list) return ts.isParameter(variable) ? this.#toCallers(trail, variable.parent) : [];
    const values = new Values(this.project.checker, trail.bindings);
    const items = ts.isForInStatement(list.parent)
      ? values.entries(list)?.map(([key]) => key)
      : values.items(list);
    if (!items) return values.wanted ? this.extend(trail, values.wanted) : [];
    return items.map((item) => ({
      ...trail,
      bindings: new Map(trail.bindings).set(variable, item),
    }));
  }

  #toCallers(trail: Trail, wrapper: TS.SignatureDeclaration): Trail[] {
    return (this.#byName.get(nameOfFunction(wrapper)) ?? []).flatMap((call) => {
      const isRecursive = ts.findAncestor(call, (each) => each === wrapper);
      const match = isRecursive || trail.calls.includes(call) ? 'no' : this.#match(call, wrapper);
      if (match === 'no') return [];
      return {
        bindings: new Map([...trail.bindings, ...bindingsOf(wrapper, call)]),
        calls: [...trail.calls, call],
        isGuess: trail.isGuess || match === 'maybe',
      };
    });
  }

  #match(call: TS.CallExpression, wrapper: TS.Node): 'yes' | 'maybe' | 'no' {
    const callee = new Values(this.project.checker).follow(call.expression);
    if (callee === wrapper) return 'yes';
    if (!isNode(callee) || isImplementation(callee) || !this.project.isOwn(callee)) return 'no';
    if (this.isElectrons(call)) return 'no';
    return BRIDGE.test(objectOf(call.expression)?.getText() ?? '') ? 'yes' : 'maybe';
  }
}

/** The list whose items a variable takes, in a `for` loop or `list.forEach(...)`. */
function listLoopedBy(variable: Variable): TS.Node | undefined {
  const { parent } = variable.parent;
  if (!ts.isParameter(variable))
    return ts.isForOfStatement(parent) || ts.isForInStatement(parent)
      ? parent.expression
      : undefined;
  const isLoop =
    ts.isCallExpression(parent) &&
    ['forEach', 'map'].includes(lastNameOf(parent.expression) ?? '') &&
    variable.parent.parameters[0] === variable;
  return isLoop ? objectOf(parent.expression) : undefined;
}
