import type { Interface, Member, Module } from '../../lib/schema/model.js';
import { derived } from '../../lib/wire/manifest.js';
import { mayBeAbsent, type Form } from './forms.js';
import {
  block,
  documented,
  helperName,
  parameterName,
  propertyName,
  stringLiteral,
} from './syntax.js';
import { emitType } from './types.js';

export const resultOf = ({ result }: Member, module: Module, form: Form): string =>
  result ? emitType(result, module, form) : 'void';

/** `last` is an implementation's `call`. Before one that is required, no argument may be left out. */
function parametersOf({ parameters }: Member, module: Module, form: Form, last?: string): string {
  const lastRequired =
    last && !last.startsWith('...')
      ? Infinity
      : parameters.findLastIndex((parameter) => !mayBeAbsent(parameter, form));
  const list = parameters.map((parameter, index) => {
    const label = parameterName(parameter.name.text);
    const type = emitType(parameter.type, module, form);
    const emitted = form === 'sent' && type === 'Uint8Array' ? `${type} | ArrayBuffer` : type;
    if (!mayBeAbsent(parameter, form)) return `${label}: ${emitted}`;
    return index > lastRequired ? `${label}?: ${emitted}` : `${label}: ${emitted} | undefined`;
  });
  return list.concat(last ?? []).join(', ');
}

/** A method as eipc calls it, and as a test may: a rest parameter can be left out, yet is never `undefined`. */
function signaturesOf(member: Member, module: Module): { served: string; tested: string } {
  const { kind, result, parameters } = member;
  const value =
    resultOf(member, module, 'sent') + (result?.kind === 'nullable' ? ' | undefined' : '');
  const returned = kind === 'stream' ? `AsyncIterable<${value}>` : value;
  const label = parameters.some(({ name }) => name.text === 'call') ? 'call$' : 'call';
  const context = kind === 'question' ? '{ signal: AbortSignal }' : 'EipcCall';
  const endingIn = (last: string): string =>
    `(${parametersOf(member, module, 'received', last)}) => ${result ? `${returned} | Promise<${returned}>` : 'unknown'}`;
  return {
    served: endingIn(`${label}: ${context}`),
    tested: endingIn(`...${label}: ${context}[]`),
  };
}

/** What `setImplementation` takes. With its one signature, a wrapper's `...args` is a plain tuple. */
export const servedTypeName = ({ name }: Interface): string => `I${name}Served$$`;

/** Properties, since TypeScript checks the arguments of a method less strictly. */
function emitImplementation(model: Interface, module: Module): string[] {
  const methods = model.members
    .filter(({ kind, notImplemented }) => kind !== 'event' && !notImplemented)
    .map((member) => ({
      doc: member.doc,
      key: member.kind === 'store' ? derived.initialState(member.name) : member.name,
      ...signaturesOf(member, module),
    }));
  const declare = (head: string, typeOf: (method: (typeof methods)[number]) => string): string => {
    const entries = methods.map((each) =>
      documented(each.doc, `${propertyName(each.key)}: ${typeOf(each)};`),
    );
    return documented(model.doc, `${head} ${block(entries)}`);
  };
  const served = servedTypeName(model);
  return [
    // `Parameters` reads the last signature.
    declare(
      `export interface I${model.name}Impl`,
      ({ key, tested }) => `(${tested}) & ${served}[${stringLiteral(key)}]`,
    ),
    declare(`interface ${served}`, (method) => method.served),
  ];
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
    case 'store':
      return [key, derived.store(name)].map(
        (each) => `readonly ${each}: ${helperName('IPCStore', module)}<${result}>;`,
      );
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
  return [
    `${derived.update(name)}(state: ${resultOf(member, module, 'sent')}): void;`,
    `${derived.edit(name)}(edit: (draft: ${resultOf(member, module, 'received')}) => void): void;`,
  ];
}

/** The name of the type that main holds: a dispatcher, or the methods of a [MainAPI]. */
export const mainTypeName = ({ name, implementedIn }: Interface, module: Module): string =>
  helperName(`I${name}${implementedIn === 'main' ? 'Dispatcher' : 'Methods'}`, module);

export function emitInterface(model: Interface, module: Module): string[] {
  const { name, doc, members } = model;
  const entries = (emit: (member: Member, module: Module) => string[]): string[] =>
    members.flatMap((member) => emit(member, module).map((entry) => documented(member.doc, entry)));
  const declare = (typeName: string, body: string[]): string =>
    documented(doc, `export interface ${typeName} ${block(body)}`);
  const implementation = emitImplementation(model, module);
  if (model.implementedIn === 'page') {
    return [
      ...implementation,
      declare(`I${name}Renderer`, [
        `setImplementation(implementation: ${servedTypeName(model)}): { dispose(): void };`,
      ]),
      declare(mainTypeName(model, module), entries(callerEntries)),
    ];
  }
  const events = helperName(`I${name}Events`, module);
  return [
    ...implementation,
    declare(`I${name}Renderer`, entries(callerEntries)),
    declare(events, entries(eventEntries)),
    declare(`${mainTypeName(model, module)} extends ${events}`, [
      ...entries(storeEntries),
      documented('Dispatches to these pages only.', `to(target: Target$$): ${events};`),
      documented('Dispatches to all pages but these.', `except(target: Target$$): ${events};`),
      documented('Stops serving pages.', 'dispose(): void;'),
    ]),
  ];
}
