import { EipcError, isError } from 'eipc/main';
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { open, register, TAGS } from '../../support/app.js';

const SCHEMA = `error Missing { id: number tries: number = 1 } error Busy {} error Odd { extra: unknown = [] }
  structure Plain { id: number }
  ${TAGS} interface I { call() [Sync] now() [Stream] flow() -> number [Store] state() -> number }
  [MainAPI] [Validator=Own] [ContextBridge] interface Q { ask() }`;

const error = (code, data = undefined) => new EipcError(code, 'no', { data });
const caught = (act) =>
  (async () => act())().then(
    () => 'no error',
    (thrown) => thrown,
  );

/** `fromMain` and `fromPage` throw a value at one end, and give what the other end catches. */
function start(options = undefined) {
  const main = register(SCHEMA, options);
  let thrown;
  const fail = () => {
    throw thrown;
  };
  main.I.setImplementation({
    call: async () => fail(),
    now: fail,
    async *flow() {
      yield 1;
      fail();
    },
    getInitialStateState: fail,
  });
  const page = open();
  const { I, Q } = page.connect('Test');
  Q.setImplementation({ ask: fail });
  const throwing = (value, act) => {
    thrown = value;
    return caught(() => act(I));
  };
  return {
    fromMain: (value, act = () => I.call()) => throwing(value, act),
    fromPage: (value) => throwing(value, () => main.Q.for(page.webContents).ask()),
  };
}

test.each([
  ['a call', (I) => I.call()],
  ['a sync call', (I) => I.now()],
  [
    'a stream',
    async (I) => {
      for await (const item of I.flow()) expect(item).toBe(1);
    },
  ],
  ['a store read', (I) => I.state.getState()],
  ['a sync store read', (I) => I.state.getStateSync()],
])('the data of an error from %s is checked and trimmed', async (_, act) => {
  const { fromMain } = start();
  const good = await fromMain(error('Missing', { id: 1, secret: 'x' }), act);
  expect([isError(good, 'Missing'), isError(good, 'Busy'), good.message, good.data]).toEqual([
    true,
    false,
    'no',
    { id: 1, tries: 1 },
  ]);
  const bad = await fromMain(error('Missing', { id: 'x' }), act);
  expect([bad.code, bad.data]).toEqual(['INVALID_RESULT', undefined]);
  expect(bad.message).toMatch(
    /^I\.\w+: validation failed at Missing\.data\.id: expected number, got string$/,
  );
});

test.each(['fromMain', 'fromPage'])(
  '%s: declared codes are checked, and no others',
  async (way) => {
    const onRefused = vi.fn();
    const send = start({ onRefused })[way];
    expect((await send(error('Missing', { id: 1, secret: 'x' }))).data).toEqual({
      id: 1,
      tries: 1,
    });
    expect((await send(error('Busy'))).data).toEqual({});
    for (const code of ['Other', 'Plain', 'constructor'])
      expect(await send(error(code, ['any']))).toMatchObject({ code, data: ['any'] });
    const foreign = await send(Object.assign(new Error('no'), { code: 'Missing', data: 1 }));
    expect([foreign.code, foreign.data, isError(foreign, 'Missing')]).toEqual([
      'Missing',
      undefined,
      false,
    ]);
    expect(onRefused).not.toHaveBeenCalled();
    for (const data of [undefined, 'text', { id: null }])
      expect((await send(error('Missing', data))).code).toBe('INVALID_RESULT');
    expect(onRefused).toHaveBeenCalledTimes(3);
    (await send(error('Odd'))).data.extra.push('changed');
    expect((await send(error('Odd'))).data).toEqual({ extra: [] });
  },
);

test('a subclass keeps its name, and data may be an instance with getters', async () => {
  class Row {
    close = () => {};
    get id() {
      return 7;
    }
  }
  class MissingRow extends EipcError {
    name = 'MissingRow';
  }
  const arrived = await start().fromMain(new MissingRow('Missing', 'no', { data: new Row() }));
  expect([arrived.name, arrived.data]).toEqual(['MissingRow', { id: 7, tries: 1 }]);
});

test('a declared error never arrives without its data', async () => {
  const { fromMain, fromPage } = start();
  const data = { extra: { run() {} } };
  expect(await fromMain(error('Odd', data))).toMatchObject({
    code: 'INVALID_RESULT',
    message: 'I.call: the value cannot be cloned (function at error.data.extra.run)',
  });
  expect((await fromPage(error('Odd', data))).code).toBe('INVALID_RESULT');
  expect((await fromMain(error('Other', data))).code).toBe('Other');
});

test('an error inside declared data loses its stack and its path', async () => {
  const extra = await caught(() => readFileSync('/no/such/file'));
  expect((await start().fromMain(error('Odd', { extra }))).data).toEqual({
    extra: { name: 'Error', message: 'ENOENT', code: 'ENOENT' },
  });
});

test('maskError sees the whole error, and what it gives is checked', async () => {
  const { fromMain } = start({ maskError: ({ data }) => error('Missing', { id: data.row, data }) });
  expect((await fromMain(error('Busy', { row: 2 }))).data).toEqual({ id: 2, tries: 1 });
  expect((await fromMain(error('Busy', {}))).code).toBe('INVALID_RESULT');
});

test('middleware can narrow an error, and what it throws is checked', async () => {
  const middleware = (_, next) =>
    next().catch((thrown) => {
      throw error('Missing', isError(thrown, 'Busy') ? { id: 3, secret: 'x' } : {});
    });
  const { fromMain } = start({ middleware });
  expect((await fromMain(error('Busy'))).data).toEqual({ id: 3, tries: 1 });
  expect((await fromMain(error('Other'))).code).toBe('INVALID_RESULT');
});

test('isError takes anything', () => {
  for (const value of [undefined, null, 'Missing', { code: 'Missing' }])
    expect(isError(value, 'Missing')).toBe(false);
});
