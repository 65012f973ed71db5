import { isKeyed, type Interface, type Member, type Module } from '../../lib/schema/model.js';
import { derived } from '../../lib/wire/manifest.js';
import { mayBeAbsent, type Form } from './forms.js';
import {
  block,
  documented,
  helperName,
  privateName,
  parameterName,
  propertyName,
} from './syntax.js';
import { emitType } from './types.js';

export const resultOf = ({ result }: Member, module: Module, form: Form): string =>
  result ? emitType(result, module, form) : 'void';

/** `call` ends an implementation's list, and no argument before it may be left out. */
export function parametersOf(
  { parameters }: Member,
  module: Module,
  form: Form,
  call?: string,
): string {
  const lastRequired = call
    ? Infinity
    : parameters.findLastIndex((parameter) => !mayBeAbsent(parameter, form));
  const list = parameters.map((parameter, index) => {
    const label = parameterName(parameter.name.text);
    const type = emitType(parameter.type, module, form);
    const emitted = form === 'sent' && type === 'Uint8Array' ? `${type} | ArrayBuffer` : type;
    if (!mayBeAbsent(parameter, form)) return `${label}: ${emitted}`;
    return index > lastRequired ? `${label}?: ${emitted}` : `${label}: ${emitted} | undefined`;
  });
  return list.concat(call ?? []).join(', ');
}

/**
 * A property, since TypeScript checks the arguments of a method less strictly. It has one
 * signature, since without `noImplicitAny` a second one would leave a function's parameters untyped.
 */
function implementationEntries(member: Member, module: Module): string[] {
  const { kind, name, result, parameters, notImplemented } = member;
  if (kind === 'event' || notImplemented) return [];
  const key = propertyName(kind === 'store' ? derived.initialState(name) : name);
  const label = parameters.some((parameter) => parameter.name.text === 'call') ? 'call$' : 'call';
  const call = `${label}: ${kind === 'question' ? '{ signal: AbortSignal }' : 'EipcCall'}`;
  const value =
    resultOf(member, module, 'sent') + (result?.kind === 'nullable' ? ' | undefined' : '');
  const given = kind === 'stream' ? `AsyncIterable<${value}>` : value;
  const returned = result ? `${given} | Promise<${given}>` : 'unknown';
  const entry = `${key}: (${parametersOf(member, module, 'received', call)}) => ${returned};`;
  if (!isKeyed(member)) return [entry];
  const watching = parametersOf(member, module, 'received', `${label}: { signal: AbortSignal }`);
  return [entry, `${derived.watch(name)}?: (${watching}) => unknown;`];
}

function callerEntries(member: Member, module: Module): string[] {
  const { kind, name } = member;
  const [key, parameters, result] = [
    propertyName(name),
    parametersOf(member, module, kind === 'event' ? 'received' : 'sent'),
    resultOf(member, module, 'received'),
  ];
  switch (kind) {
    case 'event':
      return [`${derived.listener(name)}(listener: (${parameters}) => void): () => void;`];
    case 'store': {
      const store = `${helperName('IPCStore', module)}<${result}>`;
      return [key, derived.store(name)].map((each) =>
        isKeyed(member) ? `${each}(${parameters}): ${store};` : `readonly ${each}: ${store};`,
      );
    }
    case 'sync':
      return [`${key}(${parameters}): ${result};`];
    case 'stream':
      return [`${key}(${parameters}): AsyncIterableIterator<${result}>;`];
    default:
      return [`${key}(${parameters}): Promise<${result}>;`];
  }
}

function eventEntries(member: Member, module: Module): string[] {
  const { kind, name, notImplemented } = member;
  if (kind !== 'event' || notImplemented) return [];
  return [`${derived.dispatch(name)}(${parametersOf(member, module, 'sent')}): void;`];
}

function storeEntries(member: Member, module: Module): string[] {
  const { kind, name } = member;
  if (kind !== 'store') return [];
  const afterKey = (label: string, type: string): string => {
    const isTaken = member.parameters.some((key) => key.name.text === label);
    return parametersOf(member, module, 'sent', `${label}${isTaken ? '$' : ''}: ${type}`);
  };
  const edit = `(draft: ${resultOf(member, module, 'received')}) => void`;
  return [
    `${derived.update(name)}(${afterKey('state', resultOf(member, module, 'sent'))}): void;`,
    `${derived.edit(name)}(${afterKey('edit', edit)}): void;`,
    ...(isKeyed(member)
      ? [`${derived.drop(name)}(${parametersOf(member, module, 'sent')}): void;`]
      : []),
  ];
}

export const targetTypeName = (module: Module): string => privateName('DispatchTarget', module);

/** The name of the type that main holds: a dispatcher, or the methods of a [MainAPI]. */
export const mainTypeName = ({ name, implementedIn }: Interface, module: Module): string =>
  helperName(`I${name}${implementedIn === 'main' ? 'Dispatcher' : 'Methods'}`, module);

export function emitInterface(model: Interface, module: Module): string[] {
  const { name, doc, members } = model;
  const entries = (emit: (member: Member, module: Module) => string[]): string[] =>
    members.flatMap((member) => emit(member, module).map((entry) => documented(member.doc, entry)));
  const declare = (typeName: string, body: string[]): string =>
    documented(doc, `export interface ${typeName} ${block(body)}`);
  const implementation = declare(`I${name}Impl`, entries(implementationEntries));
  if (model.implementedIn === 'page') {
    return [
      implementation,
      declare(`I${name}Renderer`, [
        `setImplementation(implementation: I${name}Impl): { dispose(): void };`,
      ]),
      declare(mainTypeName(model, module), entries(callerEntries)),
    ];
  }
  const events = helperName(`I${name}Events`, module);
  const target = targetTypeName(module);
  return [
    implementation,
    declare(`I${name}Renderer`, entries(callerEntries)),
    `export interface ${events} ${block(entries(eventEntries))}`,
    declare(`${mainTypeName(model, module)} extends ${events}`, [
      ...entries(storeEntries),
      documented('Dispatches to these pages only.', `to(target: ${target}): ${events};`),
      documented('Dispatches to all pages but these.', `except(target: ${target}): ${events};`),
      documented('Stops serving pages.', 'dispose(): void;'),
    ]),
  ];
}
