import type { Interface, Member, Module } from '../../lib/schema/model.js';
import { derived } from '../../lib/wire/manifest.js';
import { block, documented, parameterName, propertyName } from './syntax.js';
import { emitType } from './types.js';

/** A type that eipc adds gives way to one of the schema's with the same name. */
export const helperName = (name: string, module: Module): string =>
  module.declarations.has(name) ? `${name}$$` : name;

export const resultOf = ({ result }: Member, module: Module): string =>
  result ? emitType(result, module) : 'void';

/** With `context`, the list is an implementation's, which is given every argument and then one more. */
function parametersOf({ parameters }: Member, module: Module, context?: string): string {
  const lastRequired = context ? Infinity : parameters.findLastIndex(({ optional }) => !optional);
  const list = parameters.map(({ name, optional, type }, index) => {
    const [label, emitted] = [parameterName(name.text), emitType(type, module)];
    if (!optional) return `${label}: ${emitted}`;
    return index > lastRequired ? `${label}?: ${emitted}` : `${label}: ${emitted} | undefined`;
  });
  if (context)
    list.push(
      `${parameters.some(({ name }) => name.text === 'call') ? 'call$' : 'call'}: ${context}`,
    );
  return list.join(', ');
}

function implementationEntries(member: Member, module: Module): string[] {
  const { kind, name, result, notImplemented } = member;
  if (kind === 'event' || notImplemented) return [];
  const value = resultOf(member, module) + (result?.kind === 'nullable' ? ' | undefined' : '');
  const returned = kind === 'stream' ? `AsyncIterable<${value}>` : value;
  const key = propertyName(kind === 'store' ? derived.initialState(name) : name);
  const parameters = parametersOf(
    member,
    module,
    kind === 'question' ? '{ signal: AbortSignal }' : 'EipcCall',
  );
  // A property, since TypeScript checks the arguments of a method less strictly.
  return [
    `${key}: (${parameters}) => ${result ? `${returned} | Promise<${returned}>` : 'unknown'};`,
  ];
}

function callerEntries(member: Member, module: Module): string[] {
  const { kind, name } = member;
  const [key, parameters, result] = [
    propertyName(name),
    parametersOf(member, module),
    resultOf(member, module),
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

function dispatcherEntries(member: Member, module: Module): string[] {
  const { kind, name, notImplemented } = member;
  if (kind === 'store') {
    const state = resultOf(member, module);
    return [
      `${derived.update(name)}(state: ${state}): void;`,
      `${derived.edit(name)}(edit: (draft: ${state}) => void): void;`,
    ];
  }
  return kind === 'event' && !notImplemented
    ? [`${derived.dispatch(name)}(${parametersOf(member, module)}): void;`]
    : [];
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
  const [inPage, inMain] =
    model.implementedIn === 'main'
      ? [
          entries(callerEntries),
          [...entries(dispatcherEntries), documented('Stops serving pages.', 'dispose(): void;')],
        ]
      : [
          [`setImplementation(implementation: I${name}Impl): { dispose(): void };`],
          entries(callerEntries),
        ];
  return [
    declare(`I${name}Impl`, entries(implementationEntries)),
    declare(`I${name}Renderer`, inPage),
    declare(mainTypeName(model, module), inMain),
  ];
}
