import { open, register, TAGS } from '../../support/app.js';
import { setRoles } from 'eipc/main';
import { connect, isExposed } from 'eipc/renderer';
import { expect, test } from 'vitest';

const OPTIONAL = { absent: 'undefined' };
const atImport = pick(connect('Test', OPTIONAL));

function pick({ Open, Admin, Mode }) {
  return { Open, Admin, Mode };
}

function start() {
  const main = register(`validator Staff = role is "staff" enum Mode { On }
    ${TAGS} [LegacyAlias=Old] interface Open { get() -> number }
    ${TAGS} [Validator=Staff] interface Admin { get() -> Mode }
    [RendererAPI] [Validator=Own] interface Inner { get() -> number }`);
  main.Open.setImplementation({ get: () => 1 });
  main.Admin.setImplementation({ get: () => 'On' });
}

test('what a page lacks is undefined, and the rest is as without the option', async () => {
  start();
  const page = open();
  for (const each of [connect, page.connect]) {
    const { Open, Old, New, Admin, Mode, Inner } = each('Test', {
      ...OPTIONAL,
      legacyAliases: { New: 'Open' },
    });
    expect([await Open.get(), await Old.get(), await New.get()]).toEqual([1, 1, 1]);
    expect([Admin, Mode, Inner, each('Typo', OPTIONAL).Open]).toEqual(Array(4).fill(undefined));
    expect(() => each('Test').Admin.get()).toThrow('not exposed');
  }
  const { Inner, Admin } = page.connectFromPreload('Test', OPTIONAL);
  expect([isExposed(Inner), Admin]).toEqual([true, undefined]);
});

test('a role fills in what was undefined, also in an earlier result', async () => {
  start();
  const page = open();
  const earlier = [connect('Test', OPTIONAL), page.connect('Test', OPTIONAL)];
  expect(earlier.map(({ Admin }) => Admin)).toEqual([undefined, undefined]);
  setRoles(page.webContents, ['staff']);
  for (const { Admin, Mode } of [...earlier, connect('Test', OPTIONAL)])
    expect(await Admin.get()).toBe(Mode.On);
});

test('what was taken before any page opened follows the page, and has no members where that lacks it', async () => {
  const { Open, Admin, Mode } = atImport;
  start();
  expect(Open?.get?.()).toBeUndefined();
  const page = open();
  expect([await Open.get(), Admin?.get?.(), isExposed(Admin)]).toEqual([1, undefined, false]);
  setRoles(page.webContents, ['staff']);
  expect([await Admin.get(), Mode.On]).toEqual(['On', 'On']);
  open('https://elsewhere.example/');
  expect([Open.get, isExposed(Open)]).toEqual([undefined, false]);
});

test('a wrong value is refused, with or without a page', () => {
  expect(() => connect('Test', { absent: null })).toThrow("{ absent: 'undefined' }");
  expect(() => open().connect('Test', { absent: true })).toThrow("{ absent: 'undefined' }");
});
