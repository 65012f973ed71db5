import { EipcError, registerSchema } from 'eipc/main';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { HEAD, open, register, settle, TAGS, track } from '../../support/app.js';
import { project } from '../../support/project.js';
import { advice, problems } from '../../support/schema.js';
import { serving, WAYS } from '../../support/utility.js';
import { validatorOf } from '../../support/values.js';

const TYPES = `structure Base { id: string size: number(maxValue: 9) = 1 }
  structure Font { face: string weight: number = 400 }
  structure Settings extends Base { proxy: string? font: Font extra: unknown }
  structure Tree { name: string = "leaf" draft?: partial(Tree) kids: partial(Tree)[] = [] }
  union Alias = Settings
  union Change = partial(Alias)
  union Chain = { n: number next: partial(Chain) }`;

describe('values', () => {
  test.each(['partial(Settings)', 'Change', 'partial(Change)', 'partial(partial(Settings))'])(
    '%s holds just what was sent',
    (type) => {
      const check = validatorOf(type, TYPES);
      expect(check({})).toStrictEqual({});
      expect(check({ size: undefined, proxy: undefined, extra: undefined, x: 1 })).toStrictEqual(
        {},
      );
      expect(check({ id: 'a', proxy: null })).toStrictEqual({ id: 'a', proxy: null });
      expect(check({ font: { face: 'a' } })).toStrictEqual({ font: { face: 'a', weight: 400 } });
      expect(check({ size: 10 })).toMatch(/^value.size: expected/);
      expect(check({ size: null })).toMatch(/^value.size: expected/);
      expect(check({ font: {} })).toMatch(/^value.font.face: expected string/);
      expect(check([])).toMatch(/^value: expected object/);
    },
  );

  test.each([
    ['partial(Base)[]', [{}, { id: 'a' }]],
    ['partial(Base)?', null],
    ['{ string -> partial(Base) }', { a: {} }],
    ['[partial(Base), partial(Font)]', [{}, { face: 'a' }]],
    ['partial({ a: number = 1, b: string? })', {}],
    ['partial(Tree)', { draft: { kids: [{ draft: {} }] } }],
    ['Chain', { n: 1, next: { next: {} } }],
    ['partial(Base) | partial(Font)', { face: 'a' }],
    ['Font | partial(Font)', { weight: 1 }],
    ['{ kind: "a" n: number } | partial({ kind: "b" m: number })', { m: 1 }],
    ['partial({ kind: "b" m: number }) | { kind: "a" n: number }', { kind: 'a', n: 1 }],
  ])('%s takes %j as it is', (type, value) => {
    expect(validatorOf(type, TYPES)(value)).toStrictEqual(value);
  });

  test('a default of {} is empty, and the whole keeps its own defaults', () => {
    const check = validatorOf('{ part: partial(Tree) = {}, whole: Tree = {} }', TYPES);
    expect(check({})).toStrictEqual({ part: {}, whole: { name: 'leaf', kids: [] } });
  });

  test('a union names it in a refusal', () => {
    expect(validatorOf('partial(Base) | string', TYPES)(1)).toBe(
      'value: expected partial(Base) | string, got number',
    );
  });

  test('a reference runs only on a field that is there', () => {
    const declared = `zod_reference Name { import = "a" type = "A" schema = "name" }
      structure User { name: Name age: number }`;
    const references = { name: z.string().trim().default('nobody') };
    const check = validatorOf('partial(User) | { other: Name }', declared, references);
    expect(check({ age: 1 })).toStrictEqual({ age: 1 });
    expect(check({ name: ' a ' })).toStrictEqual({ name: 'a' });
  });
});

describe('in an app', () => {
  const APP = `${TYPES} error Clash { with: partial(Font) }
    ${TAGS} interface Config {
      change(changes: partial(Settings)) -> partial(Tree) fail() [Store] overrides() -> partial(Settings) }`;
  const implementation = {
    change: (changes) => ({ draft: { name: Object.keys(changes).join() } }),
    fail() {
      throw new EipcError('Clash', 'no', { data: { with: { face: 'a' } } });
    },
    getInitialOverridesState: () => ({ id: 'a' }),
  };

  async function use(dispatcherOf) {
    const { Config } = open().connect('Test');
    expect(await Config.change({ size: 2 })).toStrictEqual({ draft: { name: 'size' } });
    expect((await Config.fail().catch((error) => error)).data).toEqual({ with: { face: 'a' } });
    Config.overrides.subscribe(() => {});
    expect(await Config.overrides.getState()).toStrictEqual({ id: 'a' });
    dispatcherOf().updateOverridesStore({ id: 'b' });
    dispatcherOf().editOverridesStore((draft) => {
      delete draft.id;
      draft.proxy = undefined;
      draft.font = { face: 'b' };
    });
    expect(() => dispatcherOf().editOverridesStore((draft) => (draft.size = 10))).toThrow('size');
    await expect
      .poll(() => Config.overrides.getState())
      .toStrictEqual({ font: { face: 'b', weight: 400 } });
  }

  test('calls, errors, stores and edits', async () => {
    const dispatcher = register(APP).Config.setImplementation(implementation);
    await use(() => dispatcher);
  });

  test.each(WAYS)('the same in a utility process, %s', async (_, options) => {
    const { dispatchers } = serving({ Config: implementation });
    register(APP, options).Config.runIn('entry.js');
    await use(() => dispatchers.Config);
  });

  test('an answer, whose structure is in another file', async () => {
    const ask = `${HEAD}[MainAPI] [Validator=Own] [ContextBridge] interface Form { edits() -> partial(Base) }`;
    const sources = [{ source: ask }, { source: `module Test\n${TYPES}` }];
    const { Form } = track(registerSchema(sources));
    const page = open();
    page.connect('Test').Form.setImplementation({ edits: () => ({ id: 'a' }) });
    await settle();
    expect(await Form.for(page.webContents).edits()).toStrictEqual({ id: 'a' });
  });

  test('a URL, a path and a file are checked where they are present', async () => {
    const { Links } = register(`structure Link { to: url home: path(within: "a") icon: file }
      ${TAGS} interface Links { edit(link: partial(Link)) -> string[] }`);
    Links.setImplementation({ edit: (link) => Object.keys(link) });
    const { edit } = open().connect('Test').Links;
    expect(await edit({})).toEqual([]);
    expect(await edit({ to: 'https://a.example/', icon: new File([], 'a') })).toEqual([
      'to',
      'icon',
    ]);
    await expect(edit({ to: 'ftp://a.example/' })).rejects.toThrow('link.to');
    await expect(edit({ home: 'notes' })).rejects.toThrow('link.home');
  });
});

describe('the schema', () => {
  test.each([
    'subtype partial = string() structure S { a: partial b: partial(maxLength: 1) c: partial() }',
    'structure partial { partial: partial? } union U = partial(partial) | partial[]',
    'enum partial { partial } union U = [partial\n("a" | "b")]',
    `${TAGS} interface I { a() -> string\npartial(partial?: string) } validator Own = is_packaged is true`,
    `${TAGS} interface I { a() ->\npartial({}) partial() } validator Own = is_packaged is true`,
  ])('%j loads', (text) => expect(problems(text)).toEqual([]));

  test.each([
    ['union U = partial(string)', '2:19 partial takes a structure, and "string" is not one.'],
    ['union U = partial(partial(string))', '2:27 partial takes a structure'],
    ['union U = partial(S?)', 'as in partial(T)?.'],
    ['union U = partial(S[])', 'as in partial(T)[].'],
    ['union V = S | string union U = partial(V)', 'as in partial(A) | partial(B).'],
    ['union U = partial({ string -> S })', 'may be absent already'],
    ['structure T { a: partial(Missing) = {} }', 'Unknown type "Missing"'],
    ['error E {} union U = partial(E)', '"E" is an error, not a type'],
    ['union U = partial(U)', 'is its own branch'],
    ['union U = partial', 'Did you mean "partial(SomeStructure)"?'],
    ['union U = Partial<S>', 'Write partial(T).'],
    ['union U = partial(S)(minLength: 1)', 'can be restricted'],
    ['subtype T = partial(S)', 'write union T = partial(...)'],
    ['structure T extends partial(S) {}', 'Hold a partial structure in a field.'],
    ['structure T { a: partial(S) = 1 }', 'Write {}.'],
    ['structure F { f: file } error E { a: partial(F) }', 'A file goes only from a page'],
    [
      'structure A { kind: "a" to: url } union U = partial(A) | { kind: "b" to: string }',
      'a refused value could pass',
    ],
    [
      'structure A { kind: "a" to: string } union U = partial(A) | { kind: "b" to: url }',
      'a refused value could pass',
    ],
  ])('%j is one mistake', (text, message) => {
    expect(problems(`${text}\nstructure S { a: string }`)).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test('advice on arguments looks inside', () => {
    const text = `structure S { folder: string } [RendererAPI] interface I { a(b: partial(S)) }`;
    expect(advice(text).join()).toContain('"folder" is named like a path');
  });
});

test('the types are Partial of the sent and the received form', { timeout: 120_000 }, () => {
  const app = project({
    'app.eipc': `module App ${TYPES}
      [RendererAPI] interface Config { change(a: partial(Settings), b?: partial({ n: number = 1 })[]) -> Change }`,
    'own.eipc': 'module Own structure Partial { a: string } union Part = partial(Partial)',
    'use.ts': `import type { IConfigImpl, IConfigRenderer, Tree } from './App.eipc';
      import type { Part } from './Own.eipc';
      declare const config: IConfigRenderer;
      config.change({ font: { face: 'a' } }, [{}]).then((it) => it.font?.weight.toFixed());
      // @ts-expect-error
      config.change({ font: {} });
      export const change: IConfigImpl['change'] = (a, b) => {
        // @ts-expect-error
        a.size.toFixed();
        // @ts-expect-error
        b?.[0]?.n.toFixed();
        return {};
      };
      export const values: [Tree, Part] = [{ name: '', kids: [{ draft: {} }] }, {}];`,
  });
  expect(app.eipc('types').status).toBe(0);
  expect(app.read('App.eipc.d.ts')).toContain('change(a: Partial<SettingsSent>');
  expect(app.tsc()).toBe('');
});
