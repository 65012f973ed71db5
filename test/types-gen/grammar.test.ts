import fs from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import * as vocabulary from '../../lib/schema/vocabulary.js';
import { grammar } from '../../types-gen/vscode/grammar.js';

const wasm = createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm');
await oniguruma.loadWASM(fs.readFileSync(wasm));
const loaded = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(JSON.stringify(grammar), 'eipc.json'),
}).loadGrammar('source.eipc');

function colour(text) {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = loaded.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scope: scopes.at(-1).replace(/\.eipc$/, ''),
    }));
  });
}

const scopesOf = (word, text) =>
  colour(text).flatMap((token) => (token.text === word ? token.scope : []));

// Each list of the vocabulary, a place where its words (@) belong, and their scope there.
const LISTS = {
  DECLARATION_KEYWORDS: ['enum E { A }\n@ X {', 'storage.type'],
  BUILT_IN_TYPES: ['structure S { a: @ }', 'support.type.primitive'],
  RESOURCE_TYPES: ['structure S { a: @(extensions: ["md"]) }', 'support.type.primitive'],
  BASE_TYPES: ['subtype T = @(within: "a")', 'support.type.primitive'],
  SHADOWABLE_TYPES: ['subtype @ = string()', 'entity.name.type'],
  CONDITIONS: ['validator V = AND(@ is "a")', 'support.variable'],
  RULE_FUNCTIONS: [
    'validator V = @(a)',
    { AND: 'keyword.control', OR: 'keyword.control', dynamic_global: 'support.function' },
  ],
  OPERATORS: ['validator V = AND(origin @ "a")', 'keyword.operator.word'],
  RESTRICTIONS: ['subtype T = U(@: 1)', 'support.type.property-name'],
  TAGS: ['[@] interface I {}', 'entity.other.attribute-name'],
  REFERENCE_SETTINGS: ['zod_reference R { @ = "a" }', 'support.type.property-name'],
};
const wordsIn = (list) => [...(list instanceof Map ? list.keys() : list)];

describe('in step with the vocabulary', () => {
  test('no list is left out', () => {
    expect(Object.keys(LISTS).sort()).toEqual(Object.keys(vocabulary).sort());
  });

  test.each(Object.entries(LISTS))('%s', (list, [place, scope]) => {
    for (const word of wordsIn(vocabulary[list]))
      expect(scopesOf(word, place.replace('@', word)).at(-1), word).toBe(
        typeof scope === 'string' ? scope : scope[word],
      );
  });

  test('each word is an ordinary name for a field, argument, member or option', () => {
    for (const word of ['module', 'true', 'AND', ...Object.values(vocabulary).flatMap(wordsIn)]) {
      const text =
        'structure S {\n@: T\n@?: T }\ninterface I { @(@: T) }\nenum E { @ B\n@ C = "c" }';
      const scopes = scopesOf(word, text.replaceAll('@', word));
      // Three of the words also stand in this text as true keywords.
      expect(
        scopes.filter((scope) => scope !== 'storage.type'),
        word,
      ).toEqual([
        'variable.other.property',
        'variable.other.property',
        'entity.name.function',
        'variable.other.property',
        'variable.other.enummember',
        'variable.other.enummember',
      ]);
    }
  });
});

test.each([
  ['a.b', 'module a.b', 'entity.name.namespace'],
  ['production', 'validator V = { production: OR() }', 'entity.name.label'],
  ['origin', 'validator V = dynamic_global(origin)', 'variable.other'],
  ['Sync', '[Validator=Sync] interface I {}', 'entity.name.type'],
  ['Sync] it?', 'interface I { [Confirm="Sync] it?"] a() }', 'string.quoted.double'],
  ['-1.5', 'subtype T = number(minValue: -1.5)', 'constant.numeric'],
  ['strings', 'union U =\n  | A[]\n  | strings', 'entity.name.type'],
  ['app://a', 'validator V = origin is "app://a"', 'string.quoted.double'],
  ['\\"', 'union U = "a\\"b"', 'constant.character.escape'],
  ['enum E {', '/*\nenum E {\n*/', 'comment.block'],
  ['// enum E {', 'union U = A // enum E {', 'comment.line.double-slash'],
  ['extends', 'enum E { A }\nstructure S extends A, B {}', 'storage.modifier'],
  ['structure', 'enum E { A\nstructure S extends A, B {}', 'storage.type'],
  ['id', 'error Missing { id: number }', 'variable.other.property'],
  ['number', 'structure S { at: [number, Id] }', 'support.type.primitive'],
  ['string', 'structure S { a: string(maxLength: 1) }', 'support.type.primitive'],
  ['maxLength', 'union U = Tag[](minLength: 1 maxLength: 2)', 'support.type.property-name'],
  ['cut', 'interface I { cut(maxLength: number) }', 'entity.name.function'],
  ['partial', 'interface I { set(a: partial(Settings)) }', 'storage.modifier'],
  ['partial', 'union U = partial({ a: string })', 'storage.modifier'],
  ['partial', 'interface I { partial(a?: string) }', 'entity.name.function'],
  ['partial', 'structure S { a: partial(maxLength: 1) }', 'entity.name.type'],
  ['Dark', 'interface I { set(mode: Mode = Dark) }', 'variable.other.enummember'],
  ['null', 'structure S { a: Mode? = null }', 'constant.language'],
  ['Event', 'interface I { a() -> T[] [Event] b() }', 'entity.other.attribute-name'],
])('%s in %j is %s', (word, text, scope) => {
  expect(scopesOf(word, text)).toEqual([scope]);
});

test.each(['structure S { a: {', 'enum E { A = "', 'validator V = AND(', 'interface I { [Sy'])(
  'recovers after %j',
  (broken) => {
    expect(scopesOf('subtype', `${broken}\nsubtype T = string()`)).toEqual(['storage.type']);
  },
);

test('leaves no word of the example schema without a colour', () => {
  const tokens = colour(fs.readFileSync('schemas/notes.eipc', 'utf8'));
  const plain = tokens.filter(({ text, scope }) => /\w/.test(text) && /^(source|meta)/.test(scope));
  expect(plain).toEqual([]);
});
