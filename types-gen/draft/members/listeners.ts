// The function that receives a channel's messages, behind the app's wrappers.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Use } from '../find/uses.js';
import { Values } from '../find/values.js';
import type { Project } from '../project/program.js';
import {
  declarationOf,
  descendants,
  isImplementation,
  isNode,
  parametersOf,
  unwrap,
  type Implementation,
} from '../syntax.js';
import { after, asPassed, saysNothing, slotsOf, type Slot } from './slots.js';

export interface Listener {
  /** Its own, and those that a typed map of channels gives it. Each starts after the event. */
  signatures: { slots: Slot[]; result: TS.Type | undefined }[];
  body: Implementation | undefined;
  /** How many of the body's parameters come before the channel's arguments. */
  offset: number;
}

/** A wrapper's own listener may call the one that it was given, with the event or without. */
function innerListener(
  project: Project,
  use: Use,
  outer: Implementation,
  offset: number,
): [TS.Node, number] | undefined {
  const firstArgument = parametersOf(outer)[offset];
  for (const call of descendants(outer.body, ts.isCallExpression)) {
    const given = asPassed(project, use, call.expression);
    if (!isNode(given) || given === call.expression) continue;
    const at = call.arguments.findIndex((each) => {
      const passed = ts.isSpreadElement(each) ? each.expression : each;
      return firstArgument && declarationOf(project.checker, unwrap(passed)) === firstArgument;
    });
    return [given, at < 0 ? call.arguments.length : at];
  }
  return undefined;
}

export function listenerOf(project: Project, use: Use): Listener {
  const { checker } = project;
  const values = new Values(checker, use.trail.bindings);
  let node = asPassed(project, use, use.trail.calls[0]!.arguments[1]);
  let offset = 1;
  let body = values.follow(node);
  for (let left = use.trail.calls.length; left > 0 && isImplementation(body); left--) {
    const inner = innerListener(project, use, body, offset);
    if (!inner) break;
    [node, offset] = inner;
    body = values.follow(node);
  }
  // As in `checked(handler, rules)`.
  if (isNode(body) && ts.isCallExpression(body))
    body = body.arguments.map((each) => values.follow(each)).find(isImplementation);
  const own = isImplementation(body) ? body : undefined;
  if (!isNode(node)) return { signatures: [], body: own, offset };
  const at = node;
  const signatureOf = (type: TS.Type | undefined): TS.Signature | undefined =>
    type && checker.getNonNullableType(type).getCallSignatures()[0];
  const isWrapped = own && ts.isCallExpression(unwrap(at));
  const signatures = [
    (own && !isWrapped ? undefined : signatureOf(checker.getTypeAtLocation(at))) ??
      (own && checker.getSignatureFromDeclaration(own)),
    ts.isExpression(at) ? signatureOf(checker.getContextualType(at)) : undefined,
  ].flatMap((signature, index) => {
    if (!signature) return [];
    const slots = after(slotsOf(project, signature, at), offset);
    // Electron's own signature, and a wrapper's that takes any listener, say nothing.
    const isSilent =
      index > 0 && slots.some(({ isRest, type }) => isRest && saysNothing(checker, type));
    return isSilent ? [] : { slots, result: signature.getReturnType() };
  });
  return { signatures, body: own, offset };
}
