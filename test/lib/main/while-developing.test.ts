import { configureApp, implementOnly } from 'eipc/testing';
import { registerSchema } from 'eipc/main';
import { describe, expect, test, vi } from 'vitest';
import { HEAD, open, register, TAGS, track } from '../../support/app.js';
import { project } from '../../support/project.js';
import { reference } from '../../support/stores.js';
import { codeOf, serving } from '../../support/utility.js';

const BODY = `${TAGS} interface I { old() -> number added() [Store] count() -> number }`;
const logged = () => vi.mocked(console.warn).mock.calls.map(([, line]) => line);

class Partly {
  #number = 1;
  old() {
    return this.#number;
  }
}

async function expectGaps() {
  const { I } = open().connect('Test');
  const results = [await I.old(), await codeOf(I.added()), await codeOf(I.count.getState())];
  expect(results).toEqual([1, 'NOT_IMPLEMENTED', 'NOT_IMPLEMENTED']);
}

describe('a method that is not implemented yet', () => {
  const watched = () => track(registerSchema({ source: HEAD + BODY, isWatched: true })).I;

  test.each(['main', 'a process'])('is logged in %s while a dev server watches', async (place) => {
    serving({ I: new Partly() });
    if (place === 'main') watched().setImplementation(new Partly());
    else watched().runIn('entry');
    await expectGaps();
    expect(logged()[0]).toContain('lacks added, getInitialCountState');
  });

  test('throws in a packaged app, whatever the schema says', () => {
    configureApp({ isPackaged: true });
    expect(() => watched().setImplementation(new Partly())).toThrow('lacks added');
  });

  test('is let through in a test that says so', async () => {
    const { I } = register(BODY);
    expect(() => I.setImplementation(new Partly())).toThrow('lacks added');
    I.setImplementation(implementOnly(new Partly()));
    await expectGaps();
  });
});

test('a file of the module that lies beside the schema and was not given is named', () => {
  const { at } = project({
    'app.eipc': HEAD + BODY,
    'app copy.eipc': HEAD + BODY,
    'more.eipc': `module Test ${TAGS} interface More { go() }`,
    'other.eipc': 'module Other enum E { A }',
  });
  track(registerSchema(at('app.eipc')));
  expect(logged()).toEqual([
    expect.stringMatching(/more\.eipc is part of module "Test" too.*lacks More/),
  ]);
});

test('a page that has other interfaces has a withheld one logged only once it uses it', () => {
  register(`${BODY} validator Staff = role is "staff"
    [RendererAPI] [Validator=Staff] [ContextBridge] interface Settings { reset() }`);
  const { Settings } = open().connect('Test');
  expect(logged()).toEqual([]);
  expect(() => Settings.reset()).toThrow('not exposed');
  expect(logged()).toEqual([expect.stringMatching(/^Withheld Settings .* lacks the role "staff"/)]);
});

test.each([
  ['an async function', { '~standard': { vendor: 'any', validate: async () => ({}) } }],
  ["Yup's", { '~standard': { vendor: 'yup', validate: () => Promise.resolve({}) } }],
  ['an async safeParse', { safeParse: async () => ({}) }],
])('a reference that is %s is reported at registration', (_, rule) =>
  expect(() => register(reference('R', 'rule'), { references: { rule } })).toThrow(
    'rule (for R) is asynchronous',
  ),
);
