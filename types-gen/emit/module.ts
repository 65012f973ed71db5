import type { Interface, Module } from '../../lib/schema/model.js';
import { derived } from '../../lib/wire/manifest.js';
import { emitInterface, helperName, mainTypeName, resultOf } from './interfaces.js';
import { block, documented, propertyName, stringLiteral } from './syntax.js';
import { emitDeclaration } from './types.js';

export interface EmitOptions {
  /** The last parts of the paths by which `registerSchema` may name this module. */
  paths: string[];
  /** By reference name, the import specifier of each type that was found. */
  specifiers: Map<string, string>;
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
    'type StoreState$$<Result> =\n  | { state: "loading" }\n  | { state: "ready"; result: Result }\n  | { state: "error"; error: Error };',
  ];
}

/** A name that two stores share gets no hook. */
function hookEntries(module: Module): string[] {
  const stores = module.interfaces
    .flatMap(({ members, bridged }) => (bridged ? members : []))
    .filter(({ kind }) => kind === 'store');
  const names = stores.map(({ name }) => derived.hook(name));
  return stores.flatMap((store, index) => {
    const hook = names[index]!;
    if (names.indexOf(hook) !== names.lastIndexOf(hook)) return [];
    return [documented(store.doc, `${hook}: () => StoreState$$<${resultOf(store, module)}>;`)];
  });
}

function describeModule(module: Module, paths: string[]): string[] {
  const byInterface = (interfaces: Interface[], describe: (model: Interface) => string): string =>
    block(
      interfaces.map((model) =>
        documented(model.doc, `${propertyName(model.name)}${describe(model)};`),
      ),
    );
  const inPage = ({ name }: Interface): string => `: I${name}Renderer`;
  const inMain = (model: Interface): string =>
    model.implementedIn === 'main'
      ? `: { implementation: I${model.name}Impl; dispatcher: ${mainTypeName(model, module)} }`
      : `: { methods: ${mainTypeName(model, module)} }`;
  const oldNames = ({ aliases }: Interface): string => {
    const names = aliases.map(stringLiteral).join(' | ');
    return `?: ${names} | readonly (${names})[]`;
  };
  const { interfaces } = module;
  const parts = [
    `paths: ${paths.map(stringLiteral).join(' | ') || 'never'};`,
    `main: ${byInterface(interfaces, inMain)};`,
    `renderer: ${byInterface(interfaces, inPage)};`,
    `window: ${byInterface(
      interfaces.filter(({ bridged }) => bridged),
      inPage,
    )};`,
    `hooks: ${block(hookEntries(module))};`,
    `aliases: ${byInterface(
      interfaces.filter(({ aliases }) => aliases.length > 0),
      oldNames,
    )};`,
  ];
  const key = propertyName(module.name);
  const globals = [
    `interface EipcModules ${block([`${key}: Module$$;`])}`,
    `interface EipcCall ${block(['readonly origin: string;', 'readonly url: string;', 'readonly signal: AbortSignal;'])}`,
    `interface Window ${block(['// @ts-ignore: a module may be named like a property that windows already have.', `${key}: Module$$["window"];`])}`,
  ];
  return [`interface Module$$ ${block(parts)}`, `declare global ${block(globals)}`, 'export {};'];
}

/** One module's declarations. They import nothing but the types of references. */
export function emitModule(module: Module, { paths, specifiers }: EmitOptions): string {
  const types = [...module.declarations.values()].flatMap((declaration) =>
    declaration.kind === 'interface' ||
    declaration.kind === 'validator' ||
    declaration.kind === 'broken'
      ? []
      : [emitDeclaration(declaration, module, specifiers.get(declaration.name.text))],
  );
  const interfaces = module.interfaces.flatMap((model) => emitInterface(model, module));
  return `${[...types, ...interfaces, ...emitHelpers(module), ...describeModule(module, paths)].join('\n\n')}\n`;
}
