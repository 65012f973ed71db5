import { expect, test } from 'vitest';
import { compileText, problems } from '../../support/schema.js';

const around = (members, tags = '[RendererAPI]') =>
  `validator V = is_app_file is true ${tags} [Validator=V] interface I {\n${members} }`;

test('the question is read as a string, also after a result', () => {
  const { modules, diagnostics } = compileText(
    `module A ${around(`a() -> string\n[Confirm="Say \\"yes\\"]?"] b() [Sync] [Confirm='Sure?'] c()`)}`,
  );
  expect(diagnostics).toEqual([]);
  expect(modules[0].interfaces[0].members.map(({ confirm }) => confirm)).toEqual([
    undefined,
    'Say "yes"]?',
    'Sure?',
  ]);
});

test.each([
  ['[Confirm] a()', '3:2 [Confirm] needs a question: [Confirm="Go ahead?"].'],
  ['[Confirm=" "] a()', '3:10 [Confirm] needs a question: [Confirm="Go ahead?"].'],
  ['[Confirm=Sure] a()', '3:10 Expected a question in quotes, found "Sure".'],
  ['[Confrim="Sure?"] a()', '3:2 Unknown tag "Confrim". Did you mean "Confirm"?'],
  ['[Confirm="A"] [Confirm="B"] a()', '3:16 Duplicate tag [Confirm]. Remove one. (3:2)'],
  ['[Event] [Confirm="A"] a()', '3:10 [Confirm] cannot be combined with [Event]. Remove one.'],
  [
    '[Store] [Confirm="A"] a() -> number',
    '3:10 [Confirm] cannot be combined with [Store]. Remove one.',
  ],
  ['[RateLimit="5"] a()', '3:12 Expected a name or a number, without quotes, found a string.'],
])('%s is an error', (member, message) => expect(problems(around(member))).toEqual([message]));

test('it belongs on a member of a [RendererAPI]', () => {
  expect(problems(around('[Confirm="A"] a()', '[MainAPI]'))).toEqual([
    '3:2 A [MainAPI] has plain methods only. Remove [Confirm].',
  ]);
  expect(problems(around('a()', '[RendererAPI] [Confirm="A"]'))).toEqual([
    expect.stringContaining('[Confirm] belongs on a member of an interface.'),
  ]);
});

test('a type named Confirm can still start a line in a tuple', () =>
  expect(problems(`structure Confirm {} ${around('a(b:\n[Confirm]) ->\n[Confirm]')}`)).toEqual([]));
