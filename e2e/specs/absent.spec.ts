import { expect, test } from '../stage/fixture.js';

/** Runs in main. Gives what each kind of page finds. */
async function look({ register, open, run }) {
  const { Stall } = register(`validator Other = origin is "app://other"
    [RendererAPI] [Validator=Own] [ContextBridge] interface Stall { get() -> number }
    [RendererAPI] [Validator=Other] [ContextBridge] interface Hidden { get() -> number }`);
  Stall.setImplementation({ get: () => 1 });
  const inPage = async ({ connect }) => {
    const options = { absent: 'undefined', legacyAliases: { Shop: 'Stall' } };
    const { Shop, Hidden } = connect('Test', options);
    return `${await Shop?.get?.()} ${typeof Hidden}`;
  };
  return {
    allowed: await run(await open(), inPage),
    foreign: await run(await open('app://foreign/'), inPage),
    noPreload: await run(await open(undefined, { preload: '' }), inPage),
  };
}

const NOTHING = 'undefined undefined';
const FOUND = { allowed: '1 undefined', foreign: NOTHING, noPreload: NOTHING };

test('what a page lacks is undefined', async ({ inMain }) => {
  expect(await inMain(look)).toEqual(FOUND);
});

test('so it is in an app of the last release', async ({ inReleasedMain }) => {
  expect(await inReleasedMain(look)).toEqual(FOUND);
});

test('a preload has more than its page, and a role adds to both', async ({ inMain }) => {
  const seen = await inMain(async ({ register, open, run, setRoles }) => {
    register(`validator Staff = role is "staff"
      [RendererAPI] [Validator=Own] interface Inner { get() }
      [RendererAPI] [Validator=Staff] [ContextBridge] interface Admin { get() }`);
    const win = await open(undefined, { preload: 'own' });
    const types = ({ connect }) =>
      ['Inner', 'Admin'].map(
        (name) =>
          `${window.typeInPreload('Test', name)} ${typeof connect('Test', { absent: 'undefined' })[name]}`,
      );
    const before = await run(win, types);
    setRoles(win.webContents, ['staff']);
    return [before, await run(win, types)];
  });
  expect(seen).toEqual([
    ['object undefined', NOTHING],
    ['object undefined', 'object object'],
  ]);
});
