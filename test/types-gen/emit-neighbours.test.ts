// The generated declarations beside an app's own code and tools.
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const V = 'validator V = role is "a"';
const TAGS = '[RendererAPI] [Validator=V] [ContextBridge]';
const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;`;

const SCHEMA = `module App ${V}
// Two lines
// of documentation.
enum Kind { Open Closed = "closed" }
// A name that TypeScript has taken.
structure Extract { kind: Kind size: number = 1 }
structure LidStoreState { mine: boolean }
${TAGS} interface Box {
  info() -> string
  put(kind: Kind, note?: string) -> Kind
  [Store] count() -> number
  [Store] lid() -> Kind
}
[MainAPI] [Validator=V] [ContextBridge] interface Asker { ask() -> boolean }`;

function typed(files) {
  const made = project({ 'app.eipc': SCHEMA, ...files });
  expect(made.eipc('types').status).toBe(0);
  return made;
}

test('with CallOptional a test may leave out `call`, which an implementation always has', () => {
  const program = `import 'eipc/main';
import type { CallOptional } from 'eipc/testing';
import type { IAskerImpl, IBoxImpl } from './App.eipc.js';
${SAME}
declare const plain: IBoxImpl;
const impl = plain as CallOptional<IBoxImpl>;
export const stillPlain: IBoxImpl = impl;
declare const context: EipcCall;
impl.info();
impl.put('Open');
impl.put('Open', undefined, context);
impl.getInitialCountState();
const asker: IAskerImpl = { ask: ({ signal }) => signal.aborted };
(asker as CallOptional<IAskerImpl>).ask();
export const put: IBoxImpl['put'] = (kind, note, call) => {
  same<typeof note, string | undefined>(true);
  same<typeof call, EipcCall>(true);
  return call.sender.id ? kind : 'Open';
};
export const annotated: IBoxImpl['info'] = (call: EipcCall) => call.url;
// @ts-expect-error
impl.info('spare');
// @ts-expect-error
impl.put();
// @ts-expect-error
export const narrow: IBoxImpl['put'] = (kind: 'Open') => kind;
// @ts-expect-error
export const insists: IBoxImpl['put'] = (kind, note: string) => kind;`;
  const options = { skipLibCheck: true, noUncheckedIndexedAccess: true };
  expect(typed({ 'program.ts': program }).tsc(options)).toBe('');
});

test('wrappers of an implementation see `call` as its last argument', () => {
  const program = `import { registerSchema } from 'eipc/main';
import type { IBoxImpl } from './App.eipc.js';
${SAME}
same<Parameters<IBoxImpl['put']>, ['Open' | 'closed', string | undefined, EipcCall]>(true);
declare const impl: IBoxImpl;
declare function info(call: EipcCall): string;
declare function guard<A extends unknown[], R>(method: (...all: [...A, EipcCall]) => R): (...all: [...A, EipcCall]) => R;
registerSchema('app.eipc').Box.setImplementation({ ...impl, info: (...args) => info(...args), put: guard(impl.put) });`;
  expect(typed({ 'program.ts': program }).tsc({ skipLibCheck: true })).toBe('');
});

test('window[module] is a member of Window like any other', () => {
  const program = `import type { IBoxRenderer } from './App.eipc.js';
const key: keyof Window = 'App';
export const picked: Pick<Window, 'App'> = window;
export const shaped: { App: { Box: IBoxRenderer } } = window;
export const box: IBoxRenderer = window[key].Box;`;
  expect(typed({ 'program.ts': program }).tsc({ types: [] })).toBe('');
});

test('a declaration of window[module] that is newer than the types overrides them too', () => {
  const { write, tsc } = typed({});
  write(
    'own.ts',
    'declare global { interface Window { App?: 1 } } export const own: 1 | undefined = window.App;',
  );
  expect(tsc({ skipLibCheck: true })).toBe('');
});

test("a store's state has a type, and an app's enum stands in for the strings", () => {
  const program = `import { createHooks } from 'eipc/react';
import { connect } from 'eipc/renderer';
import type * as App from './App.eipc.js';
${SAME}
const count: App.CountStoreState = createHooks('App').useCountStore();
same<Extract<App.CountStoreState, { state: 'ready' }>['result'], number>(true);
same<App.CountStoreState['state'], 'missing' | 'loading' | 'ready' | 'error'>(true);
same<Extract<App.CountStoreState, { state: 'error' }>['error']['code'], string | number | undefined>(true);
same<App.LidStoreState, { mine: boolean }>(true);

enum Kind { Open = 'Open', Gone = 'gone' }
declare global { interface EipcEnums { App: { Kind: typeof Kind } } }
same<App.Kind, Kind.Open | 'closed'>(true);
const { Box, Kind: given } = connect('App');
Box.put(Kind.Open);
Box.put(given.Open);
Box.put(given.Closed);
// @ts-expect-error
Box.put(Kind.Gone);`;
  expect(typed({ 'program.ts': program }).tsc({ skipLibCheck: true })).toBe('');
});

test.each(['a.ts', 'z.ts'])('a declaration of window[module] in %s overrides ours', (name) => {
  const modules = ['Plain', 'Optional', 'my.app', 'Loose', 'Variable', 'Script', 'Ours'];
  const { tsc } = typed({
    ...Object.fromEntries(
      modules.map((each, index) => [
        `${index}.eipc`,
        `module ${each} ${V} ${TAGS} interface I { go() }`,
      ]),
    ),
    // A triple-slash reference puts its file first.
    '0.ts': `/// <reference path="./${name === 'a.ts' ? name : 'Plain.eipc.d.ts'}" />`,
    [`script-${name}`]: 'interface Window { Script?: number }',
    [name]: `${SAME}
declare global {
  interface Window {
    Plain: string;
    readonly Optional?: { own: 1 };
    'my.app'?: Partial<EipcModules['my.app']['window']>;
    Loose: any;
  }
  var Variable: { own: 1 };
}
same<typeof window.Plain, string>(true);
same<typeof window.Optional, { own: 1 } | undefined>(true);
same<typeof window.Script, number | undefined>(true);
window['my.app'] = {};
window.Loose.anything;
window.Variable = { own: 1 };
same<typeof window.Ours, EipcModules['Ours']['window']>(true);
same<Window['Ours'], EipcModules['Ours']['window']>(true);
export {};`,
  });
  expect(tsc({ types: [] })).toBe('');
});

test('a schema that is named like its module can be imported, as an object or as text', () => {
  const { tsc, read } = typed({
    'Same.eipc': `module Same ${V} ${TAGS} interface Own { go() }`,
    'other.eipc': 'module Unlike',
    'main.ts': `import { registerSchema } from 'eipc/main';
import schema from './Same.eipc';
registerSchema(schema).Own.setImplementation({ go() {} });
registerSchema({ source: schema, filename: 'Same.eipc' }).Own;
// @ts-expect-error
registerSchema(schema).Box;`,
  });
  expect(tsc({ skipLibCheck: true })).toBe('');
  expect(read('App.eipc.d.ts')).toContain('export default');
  expect(read('Unlike.eipc.d.ts')).not.toContain('export default');
});

test('the file has plain names, and no comment for a formatter', () => {
  const taken = ['StoreState', 'StoreState_', 'ModuleTypes', 'DispatchTarget', 'Key', 'schema'];
  const { read, tsc } = typed({
    'plain.eipc': `module Plain ${V} ${taken.map((name) => `structure ${name} { own: 1 }`).join(' ')}
      enum Kind { A } ${TAGS} interface I { [Store] all() -> { Kind -> Key } }`,
    'program.ts': `import type { AllStoreState, ${taken.join(', ')} } from './Plain.eipc.js';
export const own: ${taken.join(' & ')} = { own: 1 };
export const state: AllStoreState = { state: 'ready', result: { A: own } };`,
  });
  expect(read('Plain.eipc.d.ts')).not.toMatch(/\$\$|prettier|@ts-/);
  expect(tsc({ types: [] })).toBe('');
});

test('ESLint has nothing to say of the file', async () => {
  const linter = new ESLint({
    overrideConfigFile: true,
    overrideConfig: typescript.configs.recommended,
  });
  const filePath = 'App.eipc.d.ts';
  const [{ messages, suppressedMessages }] = await linter.lintText(typed({}).read(filePath), {
    filePath,
  });
  expect(messages).toEqual([]);
  expect(suppressedMessages).not.toEqual([]);
});
