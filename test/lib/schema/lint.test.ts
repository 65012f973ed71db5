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
  'origin is "file://"',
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
