import { openPage } from 'eipc/testing';
import { expect, test } from 'vitest';
import { open, register, settle, TAGS } from '../../support/app.js';

/** Two windows, and an iframe in the first. `heard()` gives what each has heard since the last time. */
function start() {
  const { I } = register(`validator Any = origin is "app://main"
    [RendererAPI] [Validator=Any] [ContextBridge] interface I { [Event] told(n: number) [Store] state() -> number }`);
  const implementation = { getInitialStateState: () => 0 };
  const [a, b] = [open(), open()];
  const child = openPage({ url: 'app://main/child', parent: a });
  const log = [];
  for (const [name, page] of Object.entries({ a, b, child }))
    page.connect('Test').I.onTold((n) => log.push(`${name}${n}`));
  const heard = () => settle().then(() => log.splice(0).sort().join(' '));
  return { I, implementation, dispatcher: I.setImplementation(implementation), a, b, child, heard };
}

test('a target is a window with its iframes, a frame, or several', async () => {
  const { dispatcher, a, b, child, heard } = start();
  for (const [target, inside, outside] of [
    [a.webContents, 'a1 child1', 'b1'],
    [a.frame, 'a1', 'b1 child1'],
    [[child.frame, b.webContents, b.frame], 'b1 child1', 'a1'],
    [[], '', 'a1 b1 child1'],
  ]) {
    dispatcher.to(target).dispatchTold(1);
    expect(await heard()).toBe(inside);
    dispatcher.except(target).dispatchTold(1);
    expect(await heard()).toBe(outside);
  }
});

test('an aimed dispatcher can be kept, and follows its window across navigations', async () => {
  const { dispatcher, b, heard } = start();
  const targets = [b.webContents];
  const toB = dispatcher.to(targets);
  targets.pop();
  b.navigate('app://main/next');
  const later = [];
  b.connect('Test').I.onTold((n) => later.push(n));
  toB.dispatchTold(1);
  expect([await heard(), later, Object.keys(toB)]).toEqual(['', [1], ['dispatchTold']]);
});

test('a closed target hears nothing, and the arguments are still checked', async () => {
  const { dispatcher, b, heard } = start();
  b.close();
  dispatcher.to([b.webContents, b.frame]).dispatchTold(1);
  dispatcher.except(b.webContents).dispatchTold(2);
  expect(await heard()).toBe('a2 child2');
  expect(() => dispatcher.to(b.webContents).dispatchTold('1')).toThrow(
    'I.told: validation failed at n: expected number, got string',
  );
});

test('a target must still pass the validator', async () => {
  const dispatcher = register(`validator On = dynamic_global(isOn)
    ${TAGS} [Validator=On] interface I { [Event] told(n: number) }`).I.setImplementation({});
  const page = open();
  const heard = [];
  page.connect('Test').I.onTold((n) => heard.push(n));
  dispatcher.to(page.webContents).dispatchTold(1);
  dispatcher.except([]).dispatchTold(2);
  globalThis.isOn = true;
  dispatcher.to(page.webContents).dispatchTold(3);
  delete globalThis.isOn;
  await settle();
  expect(heard).toEqual([3]);
});

test('aiming never reaches beyond the pages that a dispatcher serves', async () => {
  const { I, implementation, dispatcher, a, b, heard } = start();
  const own = I.for(b.webContents).setImplementation(implementation);
  dispatcher.to(b.webContents).dispatchTold(1);
  own.to(a.webContents).dispatchTold(2);
  own.except(a.webContents).dispatchTold(3);
  const toA = dispatcher.to(a.frame);
  dispatcher.dispose();
  toA.dispatchTold(4);
  expect(await heard()).toBe('b3');
});

test('a wrong target is named', () => {
  const { dispatcher, a } = start();
  expect(() => dispatcher.to(a)).toThrow(
    'I: to() takes a webContents or a frame. Pass win.webContents',
  );
  expect(() => dispatcher.except([undefined])).toThrow(
    'I: except() takes a webContents or a frame.',
  );
});
