// What one end of a channel tells of one argument.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Use } from '../find/uses.js';
import type { Value } from '../find/values.js';
import type { Project } from '../project/program.js';
import { declarationOf, isInJavaScript, isNode, lastNameOf, unwrap } from '../syntax.js';

export interface Slot {
  name: string | undefined;
  /** Undefined where nothing declares it. */
  type: TS.Type | undefined;
  isOptional: boolean;
  /** It stands for all that follow, and `type` is that of their list. */
  isRest: boolean;
  node: TS.Node | undefined;
}

export const isAny = ({ flags }: TS.Type): boolean => (flags & ts.TypeFlags.Any) !== 0;

/** In JavaScript, a first value says little of what else a variable may hold. */
export const isMerelyInferred = (node: TS.Node): boolean =>
  isInJavaScript(node) && !ts.getJSDocType(node) && (!ts.isParameter(node) || !!node.initializer);

export function slotsOfTuple(checker: TS.TypeChecker, tuple: TS.TupleTypeReference): Slot[] {
  const { elementFlags, labeledElementDeclarations: labels } = tuple.target;
  const types = checker.getTypeArguments(tuple);
  return elementFlags.map((flags, at) => {
    const isRest = (flags & ts.ElementFlags.Variable) !== 0;
    const node = labels?.[at];
    return {
      name: node && lastNameOf(node.name),
      type: isRest ? node?.type && checker.getTypeFromTypeNode(node.type) : types[at],
      isOptional: !(flags & ts.ElementFlags.Required),
      isRest,
      node,
    };
  });
}

export function slotsOf({ checker }: Project, signature: TS.Signature, at: TS.Node): Slot[] {
  return signature.parameters.flatMap((symbol): Slot[] => {
    const node = symbol.valueDeclaration;
    const parameter = node && ts.isParameter(node) ? node : undefined;
    const type = checker.getTypeOfSymbolAtLocation(symbol, at);
    const isRest = parameter?.dotDotDotToken !== undefined;
    if (isRest && checker.isTupleType(type))
      return slotsOfTuple(checker, type as TS.TupleTypeReference);
    // A pattern implies a type of just the fields that it names.
    const isImplied =
      parameter &&
      !ts.isIdentifier(parameter.name) &&
      !parameter.type &&
      !ts.getJSDocType(parameter);
    const isDeclared = !isImplied && !(parameter && isMerelyInferred(parameter));
    return [
      {
        name: parameter ? lastNameOf(parameter.name) : symbol.name,
        type: isDeclared ? type : undefined,
        isOptional: isRest || Boolean(parameter?.questionToken ?? parameter?.initializer),
        isRest,
        node,
      },
    ];
  });
}

export const after = (slots: Slot[], count: number): Slot[] =>
  slots.filter(({ isRest }, at) => isRest || at >= count);

/** Replaces a wrapper's parameter with what its caller passed, and follows nothing else. */
export function asPassed({ checker }: Project, { trail }: Use, value: Value): Value {
  for (let steps = trail.calls.length; steps >= 0 && isNode(value); steps--) {
    const node = unwrap(value);
    const declaration = ts.isIdentifier(node) ? declarationOf(checker, node) : undefined;
    if (!declaration || !trail.bindings.has(declaration)) break;
    value = trail.bindings.get(declaration);
  }
  return value;
}

/** For the type of a rest parameter. */
export function saysNothing(checker: TS.TypeChecker, list: TS.Type | undefined): boolean {
  const item = list && !(list.flags & ts.TypeFlags.Instantiable) && list.getNumberIndexType();
  return !item || isAny(item) || checker.typeToString(item) === 'unknown';
}
