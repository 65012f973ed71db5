import { expect, test } from 'vitest';
import { compileAccess } from '../../../lib/access/access.js';
import { factsOf } from '../../../lib/access/facts.js';
import { compileText } from '../../support/schema.js';

function allows(condition, url, origin, isMainFrame = true) {
  const guard = condition ? `validator V = AND(${condition}) [Validator=V]` : '';
  const [model] = compileText(`module A ${guard} [RendererAPI] interface I {}`).modules[0]
    .interfaces;
  return compileAccess(model, { isPackaged: false, environment: 'production' }).allows(
    factsOf({ url, origin, isMainFrame }),
  );
}

test.each([
  ['origin is "https://a.com"', 'https://a.com/x', 'https://a.com', true],
  ['origin is "https://a.com"', 'https://a.com@evil.example/', 'https://evil.example', false],
  ['origin is "https://a.com"', 'https://a.com/', 'null', false],
  ['origin is "https://a.com"', 'about:blank', 'https://a.com', false],
  ['origin is "app://a"', 'blob:app://a/1234', 'app://a', true],
  ['origin is "null"', 'data:text/html,x', 'null', false],
  ['origin is "file://"', 'file:///C:/app/index.html', 'file://', true],
  ['hostname is "a.com"', 'https://a.com/', 'https://b.com', false],
  ['protocol is "https:"', 'https://a.com/', 'null', false],
  ['protocol is "data:"', 'data:text/html,x', 'null', true],
  ['href is "about:blank"', 'about:blank', 'null', true],
  ['hostname is ""', 'about:blank', 'null', false],
  ['href startsWith ""', '', 'null', false],
  ['is_about_blank is false', 'about:blank#x', 'null', false],
  ['is_about_blank is true', 'about:srcdoc', 'null', false],
  ['is_about_blank is true', 'app:blank', 'null', false],
  ['origin is "file://"', 'file://server/share/index.html', 'file://', true],
  ['hostname is "localhost.a"', 'file://localhost.a/share/index.html', 'file://', false],
  ['hostname is "127.0.0.1"', 'file://127.0.0.1/share/index.html', 'file://', false],
  ['hostname endsWith ".a.com"', 'file://b.a.com/share/index.html', 'file://', false],
  ['hostname is ""', 'file://server/share/index.html', 'file://', false],
  ['hostname is ""', 'file:///app/index.html', 'file://', true],
  ['href startsWith "file://server/"', 'file://server/share/index.html', 'file://', true],
  ['href startsWith "https://a.com/"', 'https://a.com/x', 'https://a.com', true],
  ['href startsWith "https://a.com/"', 'https://a.com/x', 'null', false],
  ['href is "https://a.com/"', 'https://a.com/', 'null', false],
  ['hostname endsWith ".a.com"', 'https://b.a.com/', 'https://b.a.com', true],
  ['hostname endsWith ".a.com"', 'https://b.a.com.example/', 'https://b.a.com.example', false],
  ['is_packaged is false', 'app://a/', 'app://a', true],
  ['is_packaged is true', 'app://a/', 'app://a', false],
  ['OR(hostname is "b" hostname is "a")', 'app://a/', 'app://a', true],
  ['OR(hostname is "b" hostname is "c")', 'app://a/', 'app://a', false],
])('%s at %s with origin %s: %s', (condition, url, origin, expected) =>
  expect(allows(condition, url, origin)).toBe(expected),
);

test('the default rule takes only a local main frame', () => {
  const local = [
    'file://',
    'app://a',
    'http://localhost:3000',
    'http://127.0.0.1',
    'http://[::1]',
    'http://my.app.localhost',
    'http://127.10.20.30',
    'myhttp://a',
  ];
  const remote = [
    'https://a.com',
    'http://localhost.evil.example',
    'http://127.0.0.1.evil.example',
    'chrome-extension://abc',
    'http://notlocalhost',
    'ws://a.com',
    'chrome://gpu',
  ];
  expect([...local, ...remote].filter((origin) => allows('', `${origin}/`, origin))).toEqual(local);
  expect([allows('', 'app://a/', 'app://a', false), allows('', 'app://a/', 'null')]).toEqual([
    false,
    false,
  ]);
});
