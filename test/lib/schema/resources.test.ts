import { expect, test } from 'vitest';
import { problems } from '../../support/schema.js';

const OWN = 'validator V = AND(origin is "app://a" is_main_frame is true)';
const inMembers = (members, rest = '', kind = 'RendererAPI') =>
  problems(`${OWN} ${rest} [${kind}] [Validator=V] interface I { ${members} }`).map((line) =>
    line.replace(/^\S+ /, ''),
  );
const taking = (type, rest) => inMembers(`m(a: ${type})`, rest);
const REFERENCE = 'zod_reference R { import = "./r" type = "R" schema = "r" }';

test.each([
  ['url(schemes: ["https" "http"] hosts: ["a.com", "*.a.com" "[::1]"])'],
  ['path(within: "a" extensions: ["md" "tar.gz"])[]?'],
  ['{ filename -> file(extensions: ["png"]) }'],
  ['{ link: url } | { note: path(within: "a") }'],
  ['url | "home" | number | null'],
  ['{ kind: "a" at: url } | { kind: "b" at: string }'],
  ['Note(extensions: ["md"])', 'subtype Note = path(within: "a" extensions: ["md" "txt"])'],
  ['url = "https://a.com/"'],
  ['{ kind: "f" it: file } | { kind: "r" it: R }', REFERENCE],
  ['path', 'structure path { of: url } subtype url = string(minLength: 1)'],
])('%s is a type', (type, rest = '') => expect(taking(type, rest)).toEqual([]));

test.each([
  ['path', 'A path needs a scope'],
  ['path(extensions: ["md"])', 'A path needs a scope'],
  ['Note', 'A path needs a scope', 'subtype Note = path(extensions: ["md"])'],
  ['path(within: "/home/me")', 'the name of a scope'],
  ['Note(within: "b")', 'within "a" already', 'subtype Note = path(within: "a")'],
  ['Web(schemes: ["http"])', 'cannot add to them', 'subtype Web = url(hosts: ["a.com"])'],
  ['url(schemes: ["https:"])', 'without its colon'],
  ['url(schemes: [])', 'allows nothing'],
  ['url(schemes: "https")', 'list'],
  ['url(hosts: ["https://a.com"])', 'no scheme, port or path'],
  ['url(hosts: ["*"])', 'no scheme, port or path'],
  ['filename(extensions: [".md"])', 'without a dot'],
  ['string(extensions: ["md"])', 'extensions'],
  ['url = "http://a.com/"', 'https:'],
  ['filename = "../a"', 'one name'],
  ['path(within: "a" extensions: ["md"]) = "a.exe"', 'ends in .md'],
  ['Link(hosts: ["a.com"])', 'has no host', 'subtype Link = url(schemes: ["https" "mailto"])'],
  ['url(schemes: ["file"] within: "a")', 'Take a path instead'],
  ['url(schemes: ["https" "mailto"] hosts: ["a.com"])', 'has no host'],
  ['{ file -> string }', 'key'],
  ['url | string', '{ link: url } | { note: path'],
  ['url | path(within: "a")', 'could pass as that'],
  ['url | unknown', 'could pass as that'],
  ['url | R', 'could pass as that', REFERENCE],
  ['url[] | string[]', 'could pass as that'],
  ['{ at: url } | { at: string n?: number }', 'could pass as that'],
  ['{ at: url } | { string -> string }', 'could pass as that'],
  ['{ it: file } | { other: R }', 'tells all its branches apart', REFERENCE],
])('%s is refused with "%s"', (type, message, rest = '') =>
  expect(taking(type, rest)).toEqual([expect.stringContaining(message)]),
);

test.each(['', '\nenum E { A }', '\n[MainAPI] interface J {}'])(
  'a subtype without brackets is told of them, before %j',
  (rest) => expect(problems(`subtype Link = url${rest}`)[0]).toContain('subtype Link = url().'),
);

test('a file goes only from a page to main', () => {
  const refused = [expect.stringContaining('only from a page to main')];
  const holder = 'structure Held { it: file }';
  for (const member of ['m() -> file', '[Event] e(a: Held)', '[Store] s() -> Held[]'])
    expect(inMembers(member, holder), member).toEqual(refused);
  expect(inMembers('m(a: file)', '', 'MainAPI')).toEqual(refused);
  expect(inMembers('m()', 'error Bad { it: file }')).toEqual(refused);
  expect(inMembers('m() -> Held', holder, 'MainAPI')).toEqual([]);
});

test('only an origin can be within a scope', () => {
  expect(problems('validator V = AND(origin within "servers")')).toEqual([]);
  for (const rule of ['hostname within "a"', 'role within "a"', 'origin within "https://a.com"'])
    expect(problems(`validator V = AND(${rule})`), rule).toHaveLength(1);
});
