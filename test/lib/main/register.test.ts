import { pathToFileURL } from 'node:url';
import { configureApp } from 'eipc/testing';
import { registerSchema } from 'eipc/main';
import { isExposed } from 'eipc/renderer';
import * as v from 'valibot';
import { afterEach, expect, test, vi } from 'vitest';
import { HEAD, open, register, reset, TAGS, track } from '../../support/app.js';
import { project } from '../../support/project.js';

afterEach(() => vi.unstubAllEnvs());

const FILES = {
  'my schemas/a.eipc': 'module One [RendererAPI] [Validator=V] interface A {}',
  'my schemas/deep/b.eipc':
    'module One validator V = AND(origin is "app://main") [RendererAPI] [Validator=V] interface B {}',
  'two.eipc': 'module Two [RendererAPI] interface C {}',
};

test('a path, a folder, a URL, text or a list of them', () => {
  const { folder, at } = project(FILES);
  const namesOf = (...args) => {
    reset();
    configureApp({ appPath: folder });
    return Object.keys(track(registerSchema(...args))).join();
  };
  expect(namesOf('my schemas')).toBe('A,B');
  expect(namesOf(pathToFileURL(at('my schemas/deep/b.eipc')))).toBe('B');
  expect(namesOf(pathToFileURL(at('two.eipc')).href)).toBe('C');
  expect(
    namesOf([
      'my schemas',
      'my schemas/a.eipc',
      { source: 'module One [MainAPI] [Validator=V] interface D {}' },
    ]),
  ).toBe('A,B,D');
  expect(namesOf('.', { module: 'Two' })).toBe('C');
  expect(() => namesOf('.')).toThrow('several modules: One, Two. Pick one with { module: "One" }');
  expect(() => namesOf('.', { module: 'two' })).toThrow('Did you mean "Two"?');
  expect(() => namesOf('gone.eipc')).toThrow(`There is no schema at ${at('gone.eipc')}`);
  expect(() => namesOf(FILES['two.eipc'])).toThrow('Pass it as { source: text }');
});

test('every problem of a schema is in one error', () => {
  expect(() => registerSchema({ source: 'module A\nunion U = X | Y', filename: 'x.eipc' })).toThrow(
    /x\.eipc:2:11[^]*x\.eipc:2:15/,
  );
});

test('missing and unusable references are listed together', () => {
  const schema = ['a', 'b', 'c', 'd']
    .map((name) => `zod_reference R${name} { import = "./r" type = "R" schema = "${name}" }`)
    .join('\n');
  const references = { b: {}, c: v.pipeAsync(v.string()), d: v.string() };
  expect(() => register(schema, { references })).toThrow(
    /a \(for Ra\) is missing\n {2}b \(for Rb\) is neither.*\n {2}c \(for Rc\) is asynchronous.*\nPass/,
  );
});

test.each([
  [{ onRefuse() {} }, 'has no option "onRefuse". Did you mean "onRefused"?'],
  [{ limits: { maxByte: 1 } }, 'has no limit "maxByte". Did you mean "maxBytes"?'],
  [{ limits: { maxDepth: NaN } }, 'limits.maxDepth must be a number above 0'],
  [{ maskError: true }, '"maskError" must be of type function'],
  [{ middleware: [null] }, 'each middleware must be a function'],
])('a wrong option is refused: %o', (options, message) =>
  expect(() => register('', options)).toThrow(message),
);

test('the environment comes from the option, then from packaging, then from variables', () => {
  const names = ['production', 'development', 'staging'];
  const chosen = ({ isPackaged = false, environment = undefined, ...variables }) => {
    reset();
    configureApp({ isPackaged });
    for (const name of ['EIPC_ENV', 'NODE_ENV']) vi.stubEnv(name, variables[name] ?? '');
    register(
      `validator V = { ${names.map((name) => `${name}: AND(hostname is "${name}")`).join(' ')} } [RendererAPI] [Validator=V] [ContextBridge] interface I {}`,
      { environment },
    );
    return names.find((name) => isExposed(open(`app://${name}/`).connect('Test').I));
  };
  expect(chosen({})).toBe('production');
  expect(chosen({ NODE_ENV: 'development' })).toBe('development');
  expect(chosen({ NODE_ENV: 'development', EIPC_ENV: 'staging' })).toBe('staging');
  expect(chosen({ NODE_ENV: 'development', EIPC_ENV: 'staging', isPackaged: true })).toBe(
    'production',
  );
  expect(chosen({ isPackaged: true, environment: 'staging' })).toBe('staging');
  expect(chosen({ NODE_ENV: 'test' })).toBe('production');
  expect(chosen({ NODE_ENV: 'test', EIPC_ENV: 'development' })).toBe('development');
  for (const asked of [{ EIPC_ENV: 'test' }, { environment: 'test' }, { NODE_ENV: 'tset' }]) {
    expect(() => chosen({ NODE_ENV: 'test', ...asked })).toThrow(
      'Validator "V" has no branch for the environment "t',
    );
  }
});

test('under a test runner, each validator uses its test branch or else its production one', () => {
  vi.stubEnv('EIPC_ENV', '');
  const { Both } = register(`
    validator A = { production: AND(hostname is "real") test: AND(hostname is "fake") }
    validator B = { production: AND(protocol is "app:") development: AND(protocol is "http:") }
    [RendererAPI] [Validator=A] [Validator=B] [ContextBridge] interface Both { get() }`);
  Both.setImplementation({ get() {} });
  const urls = ['app://real/', 'app://fake/', 'http://fake/'];
  expect(urls.filter((url) => isExposed(open(url).connect('Test').Both))).toEqual(['app://fake/']);
  expect(console.warn.mock.calls.join()).toContain('environment test, production');
});

test('only a fresh copy of eipc, as after resetModules, replaces a registered module', async () => {
  const schema = { source: `${HEAD} ${TAGS} interface New {}` };
  register(`${TAGS} interface Old {}`);
  expect(() => registerSchema(schema)).toThrow('already registered');
  vi.resetModules();
  const fresh = await import('eipc/main');
  const api = fresh.registerSchema(schema);
  const { Old, New } = open().connect('Test');
  expect([isExposed(Old), isExposed(New)]).toEqual([false, true]);
  fresh.unregisterSchema(api);
});

test('a packaged app refuses an interface with no validator, and registers nothing', () => {
  configureApp({ isPackaged: true });
  expect(() => register('[RendererAPI] interface Open {}')).toThrow('Add [Validator=...] to: Open');
  expect(Object.keys(register(`${TAGS} interface Shut {}`))).toEqual(['Shut']);
});

test('setImplementation names what is missing, and for() what it takes', () => {
  const { I } = register(
    `${TAGS} interface I { a() toString() constructor() [Store] s() -> string [Event] e() [NotImplemented] n() }`,
  );
  expect(() => I.setImplementation(new (class {})())).toThrow(
    'lacks a, toString, constructor, getInitialSState.',
  );
  expect(() => I.for({ webContents: {} })).toThrow('Pass win.webContents');
});
