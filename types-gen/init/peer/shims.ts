// Each shim exports what the generator's file at the same path did.
import type { EnumDeclaration } from '../../../lib/schema/ast.js';
import {
  isKeyed,
  isType,
  referenceSetting,
  type Member,
  type Module,
} from '../../../lib/schema/model.js';
import { derived } from '../../../lib/wire/manifest.js';
import { enumsOf } from '../../emit/enums.js';
import { storeStateName, storesWithHooks } from '../../emit/hooks.js';
import { mainTypeName } from '../../emit/interfaces.js';
import { block, helperName, propertyName } from '../../emit/syntax.js';
import { literal } from '../code/style.js';
import { browserShim } from './browser-shim.js';
import {
  braces,
  exportCommon,
  exportInterfaces,
  paragraphs,
  shimImport,
  typesImport,
  type ShimContext,
} from './code.js';

const keyOf = (name: string): string => (propertyName(name) === name ? name : literal(name));

function typeNames(module: Module): string[] {
  return [
    ...[...module.declarations.values()]
      .filter((declaration) => isType(declaration) && declaration.kind !== 'enum')
      .map(({ name }) => name.text),
    ...module.interfaces.flatMap((model) => [
      `I${model.name}Impl`,
      `I${model.name}Renderer`,
      mainTypeName(model, module),
    ]),
    helperName('IPCStore', module),
  ];
}

/** The generator exports a reference under the name of its `type`. */
function renamedReferences(module: Module): string[] {
  const byType = new Map<string, string>();
  for (const declaration of module.declarations.values()) {
    if (declaration.kind !== 'zod_reference') continue;
    const type = referenceSetting(declaration, 'type');
    if (!module.declarations.has(type)) byType.set(type, `${declaration.name.text} as ${type}`);
  }
  return [...byType.values()];
}

const declareEnum = ({ name, options }: EnumDeclaration): string =>
  `export enum ${name.text} ${block(options.map((option) => `${option.name.text} = ${literal(option.value)},`))}`;

/** The enums are written out, since a page is given only those of its own interfaces. */
function commonShim({ module, exportsAllTypes }: ShimContext): string {
  const named = [...(exportsAllTypes ? [] : typeNames(module)), ...renamedReferences(module)];
  const enums = enumsOf(module);
  const own = `${keyOf(module.name)}: ${block(enums.map(({ name }) => `${name.text}: typeof ${name.text};`))};`;
  const link = [
    "// With this, the schema's types use the enums above in place of plain strings.",
    `declare global ${block([`interface EipcEnums ${block([own])}`])}`,
  ];
  return paragraphs(
    [...(exportsAllTypes ? ['*'] : []), ...(named.length > 0 ? [braces(named)] : [])].map(
      (names) => `export type ${names} from ${typesImport(module)};`,
    ),
    ...enums.map((each) => [declareEnum(each)]),
    enums.length > 0 ? link : [],
  );
}

function preloadShim(context: ShimContext): string {
  const { module } = context;
  return paragraphs(
    ["import 'eipc/preload';", "import { connect } from 'eipc/renderer';"],
    [exportCommon(context), exportInterfaces(module, `connect(${literal(module.name)})`)],
  );
}

function rendererShim(context: ShimContext): string {
  const { module } = context;
  const renamed = module.interfaces
    .filter(({ aliases }) => aliases.length > 0)
    .map(({ name, aliases }) => `${name}: [${aliases.map(literal).join(', ')}]`);
  const options = braces([
    "absent: 'undefined'",
    ...(renamed.length > 0 ? [`legacyAliases: { ${renamed.join(', ')} }`] : []),
  ]);
  return paragraphs(
    ["import { connect } from 'eipc/renderer';"],
    [
      exportCommon(context),
      exportInterfaces(module, `connect(${literal(module.name)}, ${options})`),
    ],
  );
}

/** The store is looked up at each render, since a test opens its page after the import. */
const HOOK_FOR = `const MISSING = { state: 'missing' } as const;

type Hook<State> = () => StoreState<State> | typeof MISSING;

function hookFor<State>(find: () => Store<State> | undefined): Hook<State> {
  return () => {
    const store = find();
    const state = useStore(store);
    return store ? state : MISSING;
  };
}`;

/** The generator had no keys, so no code of its time imports the hook of a keyed store. */
const peerStores = (module: Module): Member[] =>
  storesWithHooks(module).filter((store) => !isKeyed(store));

function hooksShim(context: ShimContext): string {
  const { module } = context;
  const stores = peerStores(module);
  const states = stores.map(storeStateName).map((name) => {
    const declared = helperName(name, module);
    return declared === name ? name : `${declared} as ${name}`;
  });
  const hooks = module.interfaces.flatMap(({ name, members }) =>
    members
      .filter((member) => stores.includes(member))
      .map(
        (store) =>
          `export const ${derived.hook(store.name)} = hookFor(() => api.${name}?.${derived.store(store.name)});`,
      ),
  );
  return paragraphs(
    [
      "import { useStore, type StoreState } from 'eipc/react';",
      "import type { Store } from 'eipc/renderer';",
      `import * as api from ${shimImport('renderer', context)};`,
    ],
    [HOOK_FOR],
    [`export type ${braces(states)} from ${typesImport(module)};`, ...hooks],
  );
}

/** The text of a module's shims, by path. */
export function shimsOf(context: ShimContext): Map<string, string> {
  const { module, out } = context;
  const bySide = {
    common: commonShim(context),
    browser: browserShim(context),
    preload: preloadShim(context),
    renderer: rendererShim(context),
    ...(peerStores(module).length > 0 && { 'renderer-hooks': hooksShim(context) }),
  };
  return new Map(
    Object.entries(bySide).map(([side, text]) => [`${out}/${side}/${module.name}.ts`, text]),
  );
}
