// How an interface's validators are put together, and what main is told of a denial.
import { afterEach, expect, test, vi } from 'vitest';
import { compileAccess } from '../../../lib/access/access.js';
import { factsOf, logTopicOf } from '../../../lib/access/facts.js';
import { compileText } from '../../support/schema.js';

afterEach(() => void vi.unstubAllGlobals());

function accessOf(definition, environment = 'production') {
  const guard = definition ? `validator V = ${definition} [Validator=V]` : '';
  const { modules } = compileText(`module A ${guard} [RendererAPI] interface I {}`);
  return compileAccess(modules[0].interfaces[0], { isPackaged: false, environment });
}
const at = (url, origin, roles = undefined) => factsOf({ url, origin, isMainFrame: true }, roles);
const own = (roles = undefined) => at('app://a/', 'app://a', roles);

test("the app's environment picks the branch, and must have one", () => {
  const branches = '{ production: AND(hostname is "b") development: AND(hostname is "a") }';
  expect(accessOf(branches).allows(own())).toBe(false);
  expect(accessOf(branches, 'development').allows(own())).toBe(true);
  expect(() => accessOf(branches, 'staging')).toThrow('"staging", only: production, development.');
});

test('a global whose getter throws denies', () => {
  vi.stubGlobal('flag', true);
  const access = accessOf('AND(dynamic_global(flag))');
  const facts = own();
  expect([access.isStatic, access.allows(facts)]).toEqual([false, true]);
  Object.defineProperty(globalThis, 'flag', { get: () => JSON.parse('') });
  expect(access.allows(facts)).toBe(false);
});

test('the verdict of a static validator is reused for the same facts alone', () => {
  const access = accessOf('AND(hostname is "a")');
  const [allowed, denied] = [own(), at('app://b/', 'app://b')];
  const verdicts = [allowed, allowed, denied, denied].map((facts) => access.allows(facts));
  expect(verdicts).toEqual([true, true, false, false]);
});

test('a validator without globals is static, and lists the roles that it names', () =>
  expect(accessOf('AND(hostname is "a" role is "admin")')).toMatchObject({
    isStatic: true,
    roles: ['admin'],
  }));

test.each([
  ['hostname is "a" protocol is "b:"', own(), 'protocol is "b:" failed on "app:"'],
  ['dynamic_global(unset)', own(), 'dynamic_global(unset) failed on a falsy value'],
  ['role is "x"', own(), 'the window lacks the role "x" (setRoles gave it none)'],
  ['role is "x"', own(['y', 'z']), 'the window lacks the role "x" (setRoles gave it "y", "z")'],
])('a denial names only the condition that failed (%#)', (conditions, facts, reason) =>
  expect(accessOf(`AND(${conditions})`).explainDenial(facts)).toBe(
    `${reason} (validator V; environment production).`,
  ),
);

test.each([
  ['app://a/', 'app://b', "The frame's origin and its URL disagree."],
  ['app://a/', 'null', 'its scheme is not registered as standard'],
  ['https://a.com/', 'null', 'the page is sandboxed, failed to load, or has no host'],
  ['', 'null', 'the page is sandboxed, failed to load, or has no host'],
])('a denial at %j with origin %s says why the origin does not count', (url, origin, hint) => {
  const reason = accessOf('AND(hostname is "a")').explainDenial(at(url, origin));
  expect(reason).toContain(`failed on the origin "${origin}" at "${url}"`);
  expect(reason).toContain(hint);
  expect(accessOf('').explainDenial(at(url, origin))).toContain(hint);
});

test('windows of one origin share a line in the log only if they share their roles', () => {
  expect(logTopicOf(own())).toBe(logTopicOf(at('app://a/other', 'app://a')));
  expect(logTopicOf(own())).not.toBe(logTopicOf(own(['admin'])));
});

test('the default rule is static and names no role', () =>
  expect(accessOf('')).toMatchObject({ isStatic: true, roles: [] }));
