// What a call sends on a channel.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { channelIndexOf, siteOf, type Use } from '../find/uses.js';
import { Values, type Value } from '../find/values.js';
import type { Project } from '../project/program.js';
import {
  declarationOf,
  isInJavaScript,
  isNode,
  lastNameOf,
  parametersOf,
  unwrap,
} from '../syntax.js';
import { declaredOnWindow } from './bridge.js';
import {
  after,
  asPassed,
  isMerelyInferred,
  saysNothing,
  slotsOf,
  slotsOfTuple,
  type Slot,
} from './slots.js';

function typeOfArgument({ checker }: Project, node: TS.Node): TS.Type | undefined {
  const inner = unwrap(node);
  const isLiteral =
    ts.isLiteralExpression(inner) ||
    ts.isTemplateExpression(inner) ||
    [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(
      inner.kind,
    ) ||
    lastNameOf(inner) === 'undefined';
  const type = checker.getTypeAtLocation(node);
  if (isLiteral) return type;
  const declaration = ts.isIdentifier(inner) ? declarationOf(checker, inner) : undefined;
  const isDeclared = !isInJavaScript(node) || (declaration && !isMerelyInferred(declaration));
  const isUntyped =
    declaration &&
    ts.isParameter(declaration) &&
    !declaration.type &&
    !ts.getJSDocType(declaration);
  return (isUntyped && declaredOnWindow(checker, declaration)) || (isDeclared ? type : undefined);
}

/** What one call passes after the channel's name. */
export function argumentsOf(project: Project, use: Use): Slot[] {
  const { checker } = project;
  const slotsFor = (given: Value): Slot[] => {
    const value = asPassed(project, use, given);
    if (!isNode(value)) return [];
    if (!ts.isSpreadElement(value)) {
      const name = ts.isStringLiteral(value) ? undefined : lastNameOf(value);
      return [
        {
          name,
          type: typeOfArgument(project, value),
          isOptional: false,
          isRest: false,
          node: value,
        },
      ];
    }
    const passed = asPassed(project, use, value.expression);
    const items = Array.isArray(passed)
      ? passed
      : new Values(checker, use.trail.bindings).items(passed);
    if (items) return items.flatMap(slotsFor);
    const type = isNode(passed) ? typeOfArgument(project, passed) : undefined;
    if (type && checker.isTupleType(type))
      return slotsOfTuple(checker, type as TS.TupleTypeReference);
    return passed
      ? [{ name: lastNameOf(value.expression), type, isOptional: true, isRest: true, node: value }]
      : [];
  };
  const [call] = use.trail.calls as [TS.CallExpression];
  return call.arguments.slice(channelIndexOf(call) + 1).flatMap(slotsFor);
}

/** What a typed map declares for a call's arguments, as in `send<K>(name: K, ...args: Map[K])`. */
export function mappedSlotsOf(project: Project, use: Use): Slot[] | undefined {
  const call = siteOf(use);
  const signature = project.checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  if (
    !declaration?.typeParameters ||
    ts.isJSDocSignature(declaration) ||
    !project.isOwn(declaration)
  )
    return undefined;
  const values = new Values(project.checker, use.trail.bindings);
  const at = call.arguments.findIndex((each) => values.texts(each)?.includes(use.channel));
  const rest = parametersOf(declaration)[at + 1];
  if (at < 0 || !rest?.dotDotDotToken) return undefined;
  // With a type parameter of their own, they would only echo this one call.
  const isEcho = declaration.typeParameters.some(({ name }) => name.text === rest.type?.getText());
  const slots = after(slotsOf(project, signature!, call), at + 1);
  const isSilent = slots.some(({ isRest, type }) => isRest && saysNothing(project.checker, type));
  return isEcho || isSilent ? undefined : slots;
}
