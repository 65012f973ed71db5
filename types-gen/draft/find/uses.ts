// Every place where the app sends on a channel or listens to one.
import type TS from 'typescript';
import type { Project } from '../project/program.js';
import type { Omissions } from '../omissions.js';
import { ts } from '../compiler.js';
import {
  declarationOf,
  excerptOf,
  isImplementation,
  isNode,
  lastNameOf,
  objectOf,
  unwrap,
} from '../syntax.js';
import { listEscapes } from './escapes.js';
import { receiverOf, type Receiver } from './receivers.js';
import { Trails, type Trail } from './trails.js';
import { Values } from './values.js';

export type Action =
  | 'mainHandles'
  | 'mainListens'
  | 'mainEmits'
  | 'mainSends'
  | 'pageInvokes'
  | 'pageSends'
  | 'pageSendsSync'
  | 'pageListens'
  | 'pageEmits'
  | 'pageSendsToPage'
  | 'postsPort';

export interface Use {
  action: Action;
  channel: string;
  trail: Trail;
}

/** The call that names the channel, as opposed to the one inside a wrapper. */
export const siteOf = ({ trail }: Pick<Use, 'trail'>): TS.CallExpression => trail.calls.at(-1)!;

const listening = (action: Action): Record<string, Action> => ({
  on: action,
  once: action,
  addListener: action,
  prependListener: action,
});

const ACTIONS: Record<Receiver, Record<string, Action>> = {
  ipcMain: {
    ...listening('mainListens'),
    handle: 'mainHandles',
    handleOnce: 'mainHandles',
    emit: 'mainEmits',
  },
  ipcRenderer: {
    ...listening('pageListens'),
    invoke: 'pageInvokes',
    send: 'pageSends',
    sendSync: 'pageSendsSync',
    emit: 'pageEmits',
    sendToHost: 'pageSendsToPage',
    sendTo: 'pageSendsToPage',
    postMessage: 'postsPort',
  },
  contents: { send: 'mainSends', sendToFrame: 'mainSends', postMessage: 'postsPort' },
  event: { reply: 'mainSends' },
};
const METHODS = new Set(Object.values(ACTIONS).flatMap(Object.keys));
const MAX_WRAPPERS = 6;

/** These take an id first. */
export const channelIndexOf = ({ expression }: TS.CallExpression): number =>
  ['sendTo', 'sendToFrame'].includes(lastNameOf(expression)!) ? 1 : 0;

/** Also for a method that was bound, or destructured, into a variable. */
function methodCalledBy(
  checker: TS.TypeChecker,
  call: TS.CallExpression,
): [string | undefined, TS.Node | undefined] {
  let callee = unwrap(call.expression);
  const declaration = ts.isIdentifier(callee) ? declarationOf(checker, callee) : undefined;
  if (declaration && ts.isBindingElement(declaration))
    return [
      lastNameOf(declaration.propertyName ?? declaration.name),
      declaration.parent.parent.initializer,
    ];
  const value = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
  if (
    value &&
    ts.isCallExpression(value) &&
    lastNameOf(value.expression) === 'bind' &&
    value.arguments.length === 1
  )
    callee = objectOf(value.expression) ?? callee;
  return [lastNameOf(callee), objectOf(callee)];
}

function actionOf({ checker }: Project, call: TS.CallExpression): Action | undefined {
  const [method = '', object] = methodCalledBy(checker, call);
  if (!object || !METHODS.has(method)) return undefined;
  const isEvent = method === 'reply' && /^_?(e|ev|evt|event)$/i.test(lastNameOf(object) ?? '');
  const receiver = isEvent ? 'event' : receiverOf(checker, object);
  return receiver && ACTIONS[receiver][method];
}

/** For a call that only looks like one of Electron's. It counts where the channel's other end is known. */
function likelyActionOf({ checker }: Project, call: TS.CallExpression): Action | undefined {
  const method = lastNameOf(call.expression) ?? '';
  const object = lastNameOf(objectOf(call.expression) ?? call) ?? '';
  if (/ipc/i.test(object) && METHODS.has(method))
    return ACTIONS[/renderer/i.test(object) ? 'ipcRenderer' : 'ipcMain'][method];
  if (!/^(send|reply|broadcast)/.test(method)) return undefined;
  // A function of the app's own is reached from the call inside it, which tells what it passes on.
  return isImplementation(new Values(checker).follow(call.expression)) ? undefined : 'mainSends';
}

export function findUses(project: Project, omissions: Omissions): Use[] {
  const trails = new Trails(project, (call) => actionOf(project, call) !== undefined);
  const claimed = new Set<TS.Node>();
  const usesOn = (action: Action, trail: Trail): Use[] => {
    const [first] = trail.calls as [TS.CallExpression];
    const values = new Values(project.checker, trail.bindings);
    const name = first.arguments[channelIndexOf(first)];
    const channels = values.texts(name);
    claimed.add(siteOf({ trail }));
    if (channels) return channels.map((channel) => ({ action, channel, trail }));
    const { wanted } = values;
    const longer = wanted && trail.calls.length <= MAX_WRAPPERS ? trails.extend(trail, wanted) : [];
    if (longer.length === 0 && !trail.isGuess && isNode(name))
      omissions.unread(
        siteOf({ trail }),
        `the channel's name is computed: ${excerptOf(siteOf({ trail }))}`,
      );
    return longer.flatMap((each) => usesOn(action, each));
  };
  const start = (call: TS.CallExpression, action: Action | undefined, isGuess: boolean): Use[] =>
    action ? usesOn(action, { bindings: new Map(), calls: [call], isGuess }) : [];
  const certain = trails.calls.flatMap((call) => start(call, actionOf(project, call), false));
  const likely = trails.calls.flatMap((call) => {
    const action = claimed.has(call) ? undefined : likelyActionOf(project, call);
    // Emitters of all kinds have `on`, but only ipcMain and its stand-ins have `handle`.
    return start(call, action, action !== 'mainHandles');
  });
  listEscapes(project, trails.calls, claimed, omissions);
  // A wrapper that calls Electron in two branches gives each of its callers twice.
  const seen = new Map<TS.Node, Set<string>>();
  return [...certain, ...likely].filter((use) => {
    const keys = seen.get(siteOf(use)) ?? new Set();
    const key = `${use.action} ${use.channel}`;
    seen.set(siteOf(use), keys);
    return !keys.has(key) && keys.add(key);
  });
}
