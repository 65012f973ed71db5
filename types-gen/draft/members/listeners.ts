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
  /** A wrapper that makes a reply of its own, such as `{ ok, data }`. */
  replier: Implementation | undefined;
}

/** Whether it is the only value that its function gives. */
function isReturned(call: TS.Node): boolean {
  const { parent } = call;
  if (unwrap(parent) !== parent || ts.isAwaitExpression(parent)) return isReturned(parent);
  if (!ts.isReturnStatement(parent)) return ts.isArrowFunction(parent);
  const returns = descendants(
    ts.findAncestor(parent, isImplementation)!.body,
    ts.isReturnStatement,
  );
  return returns.every((each) => each === parent || !each.expression);
}

/** A wrapper's own listener may call the one that it was given, with the event or without. */
function innerListener(
  project: Project,
  use: Use,
  outer: Implementation,
  offset: number,
): { node: TS.Node; offset: number; givesResult: boolean } | undefined {
  const firstArgument = parametersOf(outer)[offset];
  for (const call of descendants(outer.body, ts.isCallExpression)) {
    const given = asPassed(project, use, call.expression);
    if (!isNode(given) || given === call.expression) continue;
    const at = call.arguments.findIndex((each) => {
      const passed = ts.isSpreadElement(each) ? each.expression : each;
      return firstArgument && declarationOf(project.checker, unwrap(passed)) === firstArgument;
    });
    // It has reshaped them, so the inner listener's parameters are not the channel's.
    if (at < 0 && firstArgument) return undefined;
    return {
      node: given,
      offset: at < 0 ? call.arguments.length : at,
      givesResult: isReturned(call),
    };
  }
  return undefined;
}

export function listenerOf(project: Project, use: Use): Listener {
  const { checker } = project;
  const values = new Values(checker, use.trail.bindings);
  let node = asPassed(project, use, use.trail.calls[0]!.arguments[1]);
  let offset = 1;
  let body = values.follow(node);
  let replier: Implementation | undefined;
  for (let left = use.trail.calls.length; left > 0 && isImplementation(body); left--) {
    const inner = innerListener(project, use, body, offset);
    if (!inner) break;
    if (!inner.givesResult) replier ??= body;
    ({ node, offset } = inner);
    body = values.follow(node);
  }
  // As in `checked(handler, rules)`.
  if (isNode(body) && ts.isCallExpression(body))
    body = body.arguments.map((each) => values.follow(each)).find(isImplementation);
  const own = isImplementation(body) ? body : undefined;
  if (!isNode(node)) return { signatures: [], body: own, offset, replier };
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
  return { signatures, body: own, offset, replier };
}
