// Where channels may be used in a way that cannot be followed.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Omissions } from '../omissions.js';
import type { Project } from '../project/program.js';
import { excerptOf, isImplementation, lastNameOf, objectOf, parametersOf } from '../syntax.js';
import { receiverOf } from './receivers.js';
import { Values } from './values.js';

const HARMLESS = /^(remove\w*|off|[gs]etMaxListeners|listenerCount|listeners|eventNames|bind)$/;

const isIpc = (node: TS.Node | undefined): boolean =>
  node !== undefined && /^ipc(Main|Renderer)$/.test(lastNameOf(node) ?? '');

const holdsIpc = (node: TS.Node): boolean =>
  isIpc(node) ||
  (ts.isObjectLiteralExpression(node) && node.properties.some(({ name }) => isIpc(name)));

function whyUnread({ checker }: Project, call: TS.CallExpression): string | undefined {
  const [method, object] = [lastNameOf(call.expression) ?? '', objectOf(call.expression)];
  const [first] = call.arguments;
  if (first && ts.isStringLiteralLike(first) && /^ipc-message(-sync)?$/.test(first.text))
    return 'this listener hears every channel';
  if (HARMLESS.test(method) || method === 'exposeInMainWorld') return undefined;
  if (isIpc(object) || isIpc(object && objectOf(object)))
    return 'this way to use a channel is not known';
  const at = call.arguments.findIndex(holdsIpc);
  if (at < 0) return undefined;
  const callee = new Values(checker).follow(call.expression);
  const parameter = isImplementation(callee) ? parametersOf(callee)[at] : undefined;
  const isKnownThere =
    parameter && (!ts.isIdentifier(parameter.name) || receiverOf(checker, parameter.name));
  return isKnownThere ? undefined : 'what is given this object may have channels of its own';
}

export function listEscapes(
  project: Project,
  calls: TS.CallExpression[],
  understood: Set<TS.Node>,
  omissions: Omissions,
): void {
  for (const call of calls) {
    const why = understood.has(call) ? undefined : whyUnread(project, call);
    if (why) omissions.unread(call, `${why}: ${excerptOf(call)}`);
  }
}
