import { expect, test } from 'vitest';
import { lint } from '../../../lib/schema/lint.js';
import { advice, compileText } from '../../support/schema.js';

const about = (condition) => advice(`validator V = AND(is_main_frame is true ${condition})`);

test.each([
  ['origin startsWith "https://app.com"', 'also matches "https://app.com.evil.example"'],
  ['origin startsWith "http://localhost:3000"', 'also matches "http://localhost:30000"'],
  ['hostname endsWith "app.com"', 'also matches "evilapp.com"'],
  ['origin endsWith "app.com"', 'also matches "evilapp.com"'],
  ['origin is "https://app.com/"', 'Write "https://app.com"'],
  ['origin is "https://app.com/admin"', 'no path or trailing slash'],
  ['origin is "app.com"', 'starts with its scheme'],
  ['origin is "https://app.com:443"', 'default port'],
  ['origin is "https://*.app.com"', 'no wildcards'],
  ['origin is "app://MyApp"', 'lower case'],
  ['protocol is "https"', 'Write "https:"'],
  ['hostname is "localhost:3000"', 'no scheme, port or path'],
  ['hostname startsWith "app."', 'Anyone can own'],
  ['href startsWith "https://app.com"', 'also matches "https://app.com@evil.example"'],
  ['href endsWith "/index.html"', 'Any site'],
])('%s is misleading', (condition, text) =>
  expect(about(condition)).toEqual([expect.stringContaining(text)]),
);

test.each([
  'origin is "https://app.com:8443"',
  'is_app_file is true',
  'is_app_file is true protocol is "file:"',
  'origin is "file://" is_app_file is true',
  'origin startsWith "http://localhost:"',
  'hostname endsWith ".app.com"',
  'hostname is "[::1]"',
  'protocol is "app:"',
  'origin is "app://a" role is "Admin*"',
])('%s means what it says', (condition) => expect(about(condition)).toEqual([]));

test.each([
  [
    'href startsWith "https://app.com/Admin/"',
    'note',
    /^A page can change its own path with pushState/,
  ],
  ['href endsWith "/a"', 'warning', /^Any site .* pushState/],
])('%s points to roles in a %s', (condition, severity, start) => {
  const text = `module A validator V = AND(is_main_frame is true ${condition})`;
  const { diagnostics } = compileText(text, lint);
  expect(diagnostics).toMatchObject([{ severity, message: expect.stringMatching(start) }]);
  expect(diagnostics[0].message).toMatch(/write role is "name" and call setRoles\.$/);
});

test('a role is no URL condition', () => {
  expect(about('role is "settings"')).toEqual([expect.stringMatching(/^2:11 .*no URL condition/)]);
});

test('a path through production with no URL or frame condition is reported', () => {
  expect(
    advice('validator V = { production: OR(origin is "app://a" is_main_frame is true) }'),
  ).toEqual([
    expect.stringMatching(/^2:17 .*no URL condition/),
    expect.stringMatching(/^2:17 .*no is_main_frame condition/),
  ]);
});

test('development paths, and validators that complete each other, are not', () => {
  expect(
    advice(`validator Top = AND(is_main_frame is true)
      validator Own = { production: OR(origin is "app://a" is_packaged is false) development: OR(dynamic_global(any)) }
      [RendererAPI] [Validator=Top] [Validator=Own] interface I {}`),
  ).toEqual([]);
});

const notesOn = (body) =>
  compileText(
    `module A validator V = AND(is_main_frame is true origin is "app://a") ${body}`,
    lint,
  ).diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

test.each([
  'protocol is "file:"',
  'protocol startsWith "file"',
  'origin is "file://"',
  'origin startsWith "file:"',
  'OR(is_app_file is true protocol is "file:")',
  'is_app_file is false protocol is "file:"',
])('%s gets a note that points to is_app_file', (condition) =>
  expect(notesOn(`validator W = AND(is_main_frame is true ${condition})`)).toEqual([
    expect.stringMatching(/^note: This admits any HTML file.* write is_app_file is true\.$/),
  ]),
);

test('is_app_file is false is no URL condition', () =>
  expect(about('is_app_file is false')).toEqual([expect.stringContaining('no URL condition')]));

const onMember = (member, side = 'RendererAPI') =>
  notesOn(`[${side}] [Validator=V] interface I { ${member} }`);

test.each([
  ...['path', 'filePath', 'file_path', 'filepath', 'outDir', 'cwd', 'PATH', 'path2', 'file'].map(
    (name) => [`a(${name}: string)`, 'path(within: "...")'],
  ),
  ...['url', 'imageURL', 'baseUri', 'href', 'link'].map((name) => [`a(${name}: string)`, 'url']),
  ...['filename', 'fileName', 'new_folder_name'].map((name) => [`a(${name}: string)`, 'filename']),
  ['a(imageURLs: string[](maxLength: 9))', 'url'],
  ['[Sync] a(url?: string?)', 'url'],
  ['[Stream] a(folders: string | string[]) -> number', 'path(within: "...")'],
  ['a(options: { url: string })', 'url'],
])('%s gets a note that suggests %s', (member, type) => {
  const notes = onMember(member);
  expect(notes).toEqual([expect.stringContaining(`any string. Write ${type} `)]);
  expect(notes[0]).toMatch(/^note: "\w+" is named like/);
});

test('a field of a structure that a page sends gets one note', () =>
  expect(
    notesOn(`structure Options { filePath: string } structure Out { url: string }
      [RendererAPI] [Validator=V] interface I { a(it: Options) -> Out b(it: Options[]) }`),
  ).toEqual([expect.stringContaining('"filePath" is named like a path')]));

test.each([
  ['a(profile: string, curl: string, blink: string, urlLabel: string, name: string)'],
  ['a(keyPath: string, xPath: string, direction: string, fileId: string)'],
  ['a(path: string(maxLength: 9), url: number, file: bytes) -> { path: string }'],
  ['[Event] a(path: string)'],
  ['a(path: string)', 'MainAPI'],
])('%s gets no note', (member, side = undefined) => expect(onMember(member, side)).toEqual([]));
