import type { Member, Module } from '../../lib/schema/model.js';
import { derived } from '../../lib/wire/manifest.js';
import { parametersOf, resultOf } from './interfaces.js';
import { documented, helperName, privateName } from './syntax.js';

/** A name that two stores share gets no hook. */
export function storesWithHooks(module: Module): Member[] {
  const stores = module.interfaces
    .flatMap(({ members, bridged }) => (bridged ? members : []))
    .filter(({ kind }) => kind === 'store');
  const names = stores.map(({ name }) => derived.hook(name));
  return stores.filter(
    (_, index) => names.indexOf(names[index]!) === names.lastIndexOf(names[index]!),
  );
}

/** `FooStoreState`, for the hook `useFooStore`. */
export const storeStateName = ({ name }: Member): string =>
  `${derived.hook(name).slice('use'.length)}State`;

const stateOf = (store: Member, module: Module): string =>
  `${privateName('StoreState', module)}<${resultOf(store, module, 'received')}>`;

export const hookEntries = (module: Module): string[] =>
  storesWithHooks(module).map((store) =>
    documented(
      store.doc,
      `${derived.hook(store.name)}: (${parametersOf(store, module, 'sent')}) => ${stateOf(store, module)};`,
    ),
  );

export function emitStoreStates(module: Module): string[] {
  const stores = storesWithHooks(module);
  if (stores.length === 0) return [];
  return [
    ...stores.map(
      (store) =>
        `export type ${helperName(storeStateName(store), module)} = ${stateOf(store, module)} | { state: "missing" };`,
    ),
    [
      `type ${privateName('StoreState', module)}<Result> =`,
      '  | { state: "loading" }',
      '  | { state: "ready"; result: Result }',
      '  | { state: "error"; error: Error & { code?: string | number } };',
    ].join('\n'),
  ];
}
