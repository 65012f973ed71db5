import { open, register, TAGS } from '../../support/app.js';
import { connect, isExposed } from 'eipc/renderer';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createConnector } from '../../../lib/client/connector.js';
import { fromWindow } from '../../../lib/renderer/window-fallback.js';

const { Mode: takenAtImport } = connect('Test');

const SCHEMA = `enum Mode { Light Dark = "dark" } enum Inherited { A } enum Key { A } enum Paired { A }
  enum Private { A } enum Foreign { A } enum Unused { __proto__ }
  structure Base { a: Inherited } structure Item extends Base { by: { Key -> [Paired][](maxLength: 1) } }
  validator Other = origin is "app://other"
  ${TAGS} interface I { set(mode: Mode) -> Item }
  [RendererAPI] [Validator=Own] interface Hidden { get() -> Private }
  [RendererAPI] [Validator=Other] [ContextBridge] interface Far { get() -> Foreign }`;
const MODE = { Light: 'Light', Dark: 'dark' };

test('main gets every enum, frozen', () => {
  const { Mode, Unused } = register(SCHEMA);
  expect([Mode, Object.isFrozen(Mode), Object.keys(Unused)]).toEqual([MODE, true, ['__proto__']]);
});

test('a page gets the enums that its interfaces use, frozen, and no others', () => {
  register(SCHEMA);
  const page = open();
  const used = ['I', 'Inherited', 'Key', 'Mode', 'Paired'];
  expect(Object.getOwnPropertyNames(page.connect('Test')).sort()).toEqual(used);
  expect(Object.getOwnPropertyNames(page.connectFromPreload('Test')).sort()).toEqual([
    'Hidden',
    ...used,
    'Private',
  ]);
  const { Mode, Unused } = connect('Test');
  expect([Mode, Object.isFrozen(Mode), isExposed(Unused)]).toEqual([MODE, true, false]);
  expect(connect('Test').Mode).toBe(Mode);
});

test('a loop over a module meets only its interfaces', () => {
  const modules = [register(SCHEMA), open().connect('Test'), connect('Test')];
  expect(modules.map(Object.keys)).toEqual([['I', 'Hidden', 'Far'], ['I'], ['I']]);
});

test('so does one over what connect has taken from window[module]', () => {
  vi.stubGlobal('Test', { Mode: MODE, I: { set() {} } });
  onTestFinished(vi.unstubAllGlobals);
  const module = createConnector(() => undefined, fromWindow)('Test');
  expect([Object.keys(module), module.Mode]).toEqual([['I'], MODE]);
});

test('under eipc/testing, an enum can be used before any page is open', () => {
  register(SCHEMA);
  expect([connect('Test').Mode, { ...takenAtImport }]).toEqual([MODE, MODE]);
  open();
  expect(takenAtImport.Dark).toBe('dark');
});
