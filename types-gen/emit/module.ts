import type { Documented, EnumDeclaration } from '../../lib/schema/ast.js';
import { isType, type Interface, type Module } from '../../lib/schema/model.js';
import { enumsUsedBy } from '../../lib/schema/reach.js';
import { emitEnumHelpers, enumsOf, optionType } from './enums.js';
import { emitSchemaExport } from './exports.js';
import { emitFileHelpers } from './files.js';
import { hasSentForm, nameOfForm, type Form } from './forms.js';
import { emitStoreStates, hookEntries } from './hooks.js';
import { emitInterface, mainTypeName, targetTypeName } from './interfaces.js';
import { memberEntries } from './members.js';
import {
  block,
  descriptionName,
  documented,
  helperName,
  propertyName,
  stringLiteral,
} from './syntax.js';
import { emitDeclaration } from './types.js';
import { emitWindowBase, windowBaseName } from './window.js';

export interface EmitOptions {
  /** The last parts of the paths by which `registerSchema` may name this module. */
  paths: string[];
  /** By reference name, the import specifier of each type that was found. */
  specifiers: Map<string, string>;
  /** Whether the app declares `window[module]` itself. */
  isOnWindow?: boolean;
}

function emitHelpers(module: Module): string[] {
  const store = block([
    'getState(): Promise<State>;',
    'getStateSync(): State;',
    'onStateChange(listener: (state: State) => void): () => void;',
    'subscribe(listener: (state: State) => void): () => void;',
    'optimistic<T>(change: (state: State) => State, until: Promise<T>): Promise<T>;',
  ]);
  return [
    `export interface ${helperName('IPCStore', module)}<State> ${store}`,
    // Only eipc/main fills this interface in, so a page's program needs no Electron types.
    `type ${targetTypeName(module)} = EipcTargets extends { target: infer Target } ? Target : never;`,
  ];
}

const entryFor = ({ name, doc }: Documented, type: string): string =>
  documented(doc, `readonly ${propertyName(name.text)}: ${type};`);

const enumObject = (declaration: EnumDeclaration): string =>
  block(declaration.options.map((option) => entryFor(option, optionType(declaration, option))));

/** Every error is in `errorsSent` too, or that part is left out. */
function errorParts(module: Module): string[] {
  const errors = [...module.declarations.values()].filter(({ kind }) => kind === 'error');
  const part = (name: string, form: Form): string =>
    `${name}: ${block(errors.map((error) => entryFor(error, nameOfForm(error, module, form))))};`;
  return errors.some((error) => hasSentForm(error, module))
    ? [part('errors', 'received'), part('errorsSent', 'sent')]
    : [part('errors', 'received')];
}

function pageObject(interfaces: Interface[], module: Module): string {
  return block([
    ...interfaces.map(({ name, doc }) =>
      documented(doc, `${propertyName(name)}: I${name}Renderer;`),
    ),
    ...enumsUsedBy(module, interfaces).map((each) =>
      entryFor(each, `${descriptionName(module)}["enums"][${stringLiteral(each.name.text)}]`),
    ),
  ]);
}

function describeModule(module: Module, paths: string[]): string {
  const byInterface = (interfaces: Interface[], describe: (model: Interface) => string): string =>
    block(
      interfaces.map((model) =>
        documented(model.doc, `${propertyName(model.name)}${describe(model)};`),
      ),
    );
  const inMain = (model: Interface): string =>
    model.implementedIn === 'main'
      ? `: { implementation: I${model.name}Impl; dispatcher: ${mainTypeName(model, module)} }`
      : `: { methods: ${mainTypeName(model, module)} }`;
  const oldNames = ({ aliases }: Interface): string => {
    const names = aliases.map(stringLiteral).join(' | ');
    return `?: ${names} | readonly (${names})[]`;
  };
  const { interfaces } = module;
  const bridged = interfaces.filter((model) => model.bridged);
  const onWindow =
    bridged.length === interfaces.length
      ? `${descriptionName(module)}["renderer"]`
      : pageObject(bridged, module);
  const parts = [
    `paths: ${paths.map(stringLiteral).join(' | ') || 'never'};`,
    `main: ${byInterface(interfaces, inMain)};`,
    `renderer: ${pageObject(interfaces, module)};`,
    `window: ${onWindow};`,
    `members: ${block(memberEntries(module))};`,
    `enums: ${block(enumsOf(module).map((each) => entryFor(each, enumObject(each))))};`,
    ...errorParts(module),
    `hooks: ${block(hookEntries(module))};`,
    `aliases: ${byInterface(
      interfaces.filter(({ aliases }) => aliases.length > 0),
      oldNames,
    )};`,
  ];
  return `interface ${descriptionName(module)} ${block(parts)}`;
}

function emitGlobals(module: Module): string {
  return `declare global ${block([
    `interface EipcModules ${block([`${propertyName(module.name)}: ${descriptionName(module)};`])}`,
    `interface EipcCall ${block(['readonly origin: string;', 'readonly url: string;', 'readonly signal: AbortSignal;'])}`,
    'interface EipcTargets {}',
    'interface EipcEnums {}',
    `interface Window extends ${windowBaseName(module)} {}`,
  ])}`;
}

/** One module's declarations. They import nothing but the types of references. */
export function emitModule(
  module: Module,
  { paths, specifiers, isOnWindow = false }: EmitOptions,
): string {
  const types = [...module.declarations.values()].flatMap((declaration) =>
    isType(declaration) || declaration.kind === 'error'
      ? emitDeclaration(declaration, module, specifiers.get(declaration.name.text))
      : [],
  );
  const statements = [
    ...types,
    ...module.interfaces.flatMap((model) => emitInterface(model, module)),
    ...emitStoreStates(module),
    ...emitHelpers(module),
    ...emitEnumHelpers(module),
    ...emitFileHelpers(module),
    describeModule(module, paths),
    ...emitWindowBase(module, isOnWindow),
    emitGlobals(module),
    ...emitSchemaExport(module, paths),
    // Without this, a declaration file exports its helpers too.
    'export {};',
  ];
  return `${statements.join('\n\n')}\n`;
}
