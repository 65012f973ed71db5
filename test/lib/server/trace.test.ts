import { open, register, TAGS } from '../../support/app.js';
import { EipcError, withOptions } from 'eipc/main';
import { configureApp, openPage } from 'eipc/testing';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { call, rawPage } from '../../support/raw-page.js';
import { codeOf, serving, settle, WAYS } from '../../support/utility.js';

const SCHEMA = `error Full { limit: number }
  ${TAGS} interface Shop {
    echo(text: string) -> string [Sync] now() -> number fail(code: string) hang() keep(value: unknown)
    [RateLimit=1] rare() [Stream] flow() -> string [Store] rows() -> string[]
    [Event] told(text: string) [Event] [Queued] kept(text: string) }
  [MainAPI] [Validator=Own] [ContextBridge] interface Form { ask(text: string) -> string }`;
const SECRET = 'secret\n[eipc] window 1';
const SHOP = {
  echo: (text) => text,
  now: () => 1,
  fail: (code) => Promise.reject(new EipcError(code, SECRET, { data: { limit: 1 } })),
  hang: () => new Promise(() => {}),
  keep() {},
  rare() {},
  flow: () => ['a', 'bc'],
  getInitialRowsState: () => ['secret'],
};

beforeEach(() => void vi.stubEnv('EIPC_TRACE', '1'));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** The lines since the last time, without their times and the windows' numbers. */
async function lines() {
  await settle();
  const all = console.warn.mock.calls.splice(0).map(([, line]) => line);
  expect(all.join()).not.toContain('secret');
  return all
    .filter((line) => / ms {2}/.test(line))
    .map((line) =>
      line
        .replace(/ {2}\d+\.\d ms/, '')
        .replace(/(window|iframe) \d+/g, '$1')
        .replaceAll('  ', ' | '),
    );
}
const outcomes = async () => (await lines()).map((line) => line.split(' | ')[2]);

function inMain() {
  const dispatcher = register(SCHEMA).Shop.setImplementation(SHOP);
  return () => dispatcher;
}

const inProcess = (options) => () => {
  const { dispatchers } = serving({ Shop: SHOP });
  register(SCHEMA, options).Shop.runIn('entry');
  return () => dispatchers.Shop;
};

describe.each([
  ['in main', inMain],
  ...WAYS.map(([way, options]) => [`in a process, ${way}`, inProcess(options)]),
])('%s', (_, start) => {
  test('each call has one line, by port, by route and in a batch', async () => {
    start();
    const page = open();
    for (const { Shop } of [page.connect('Test'), page.connectFromPreload('Test')]) {
      await Promise.all(Array.from({ length: 40 }, () => Shop.echo('secreté')));
      expect(await lines()).toEqual(
        Array(40).fill('window | call Shop.echo | ok | 8 B in, 8 B out'),
      );
    }
  });

  test('an outcome is a code of eipc or of the schema, and never any other', async () => {
    start();
    const { Shop } = open().connect('Test');
    const controller = new AbortController();
    for (const code of ['Full', SECRET, 'constructor']) await codeOf(Shop.fail(code));
    for (const act of [() => Shop.echo(1), Shop.rare, Shop.rare]) await codeOf(act());
    const hung = codeOf(withOptions(Shop, controller).hang());
    await settle();
    controller.abort();
    await hung;
    expect(await outcomes()).toEqual([
      'Full',
      'error',
      'error',
      'INVALID_ARGUMENT',
      'ok',
      'RATE_LIMITED',
      'CANCELLED',
    ]);
  });

  test('streams, events and stores', async () => {
    const dispatcher = start();
    const { Shop } = open().connect('Test');
    Shop.onTold(() => {});
    for await (const item of Shop.flow()) expect(item).toBeTruthy();
    expect(await lines()).toEqual([
      'window | item Shop.flow | sent | 1 B out',
      'window | item Shop.flow | sent | 2 B out',
      'window | stream Shop.flow | ok | 0 B in, 3 B out',
    ]);
    await Shop.rows.getState();
    expect(await lines()).toEqual(['window | read Shop.rows | ok | 8 B in, 23 B out']);
    dispatcher().dispatchKept('secret');
    dispatcher().dispatchTold('secret');
    dispatcher().updateRowsStore([]);
    expect(await lines()).toEqual([
      'window | event Shop.told | sent | 6 B out',
      expect.stringMatching(/^window . update Shop.rows . sent . \d\d B out$/),
    ]);
    Shop.onKept(() => {});
    expect(await lines()).toEqual(['window | event Shop.kept | sent | 6 B out']);
  });
});

test("main's own call of a process has a line", async () => {
  serving({ Shop: SHOP });
  await register(SCHEMA).Shop.runIn('entry').methods.echo('a');
  expect(await lines()).toEqual(['main | call Shop.echo | ok | 1 B in, 1 B out']);
});

test('a dispatch has a line for each page, or one that says that none heard it', async () => {
  const dispatcher = inMain()();
  dispatcher.dispatchTold('a');
  dispatcher.updateRowsStore([]);
  expect(await lines()).toEqual([
    'no window | event Shop.told | unheard | 0 B out',
    'no window | update Shop.rows | unheard | 0 B out',
  ]);
  const pages = [open(), open('https://secret.example/'), open()];
  console.warn.mockClear();
  dispatcher.dispatchTold('a');
  expect(console.warn.mock.calls.map(([, line]) => line.split('  ')[0])).toEqual(
    [pages[0], pages[2]].map(({ webContents }) => `window ${webContents.id}`),
  );
});

test('a sync call, and a call whose page goes', async () => {
  inMain();
  const page = open('app://main/secret');
  const { Shop } = page.connect('Test');
  void Shop.hang().catch(() => {});
  Shop.now();
  page.close();
  expect(await lines()).toEqual([
    'window | sync Shop.now | ok | 0 B in, 8 B out',
    'window | call Shop.hang | GONE | 0 B in, 0 B out',
  ]);
});

test('an iframe is told from its window', async () => {
  register(`validator Any = origin is "app://main"
    [RendererAPI] [Validator=Any] [ContextBridge] interface Shop { hang() }`);
  await codeOf(openPage({ url: 'app://main/', parent: open() }).connect('Test').Shop.hang());
  expect(await lines()).toEqual([
    expect.stringMatching(/^window iframe . call Shop.hang . NO_IMPLEMENTATION/),
  ]);
});

test('a question has one line, however it ends', async () => {
  const { Form } = register(SCHEMA);
  const page = open();
  const ask = (options = {}) =>
    codeOf(withOptions(Form.for(page.webContents), options).ask('secret'));
  const answer = (ask) => page.connect('Test').Form.setImplementation({ ask });
  answer(() => 'yes').dispose();
  await ask();
  for (const each of [() => SHOP.fail(SECRET), () => 1]) await (answer(each), ask());
  await (answer(SHOP.hang), ask({ timeout: 0 }));
  expect(await outcomes()).toEqual(['NO_IMPLEMENTATION', 'error', 'INVALID_RESULT', 'TIMEOUT']);
  await (answer(() => 'yes'), ask());
  expect(await lines()).toEqual(['window | question Form.ask | ok | 3 B in, 6 B out']);
});

test("a denied page's values are not weighed, and a forged value cannot stall the trace", async () => {
  inMain();
  const [foreign, own] = [rawPage('https://elsewhere.example/'), rawPage()];
  const cyclic = [];
  cyclic.push(cyclic);
  foreign.port([1, 0, ...call(1, 'echo', SECRET), 0, 3, 1e9, 0]);
  own.port([1, 0, ...call(1, 'keep', cyclic), ...call(3, 'keep', new Array(2 ** 31))]);
  expect(await lines()).toEqual([
    expect.stringMatching(/^window . call Shop.echo . DENIED . \d+ B out$/),
    expect.stringMatching(/^window . call \(unknown\) . DENIED . \d+ B out$/),
    ...Array(2).fill(expect.stringMatching(/TOO_LARGE . \? B in/)),
  ]);
});

test.each([
  ['with the variable', true, () => {}],
  ['in a packaged app', false, () => configureApp({ isPackaged: true })],
  ['without the variable', false, () => vi.stubEnv('EIPC_TRACE', '')],
])('%s, that lines are logged and a clock is read for them is %s', async (_, isOn, setUp) => {
  setUp();
  const dispatcher = inMain()();
  const { Shop } = open().connect('Test');
  const readers = [];
  vi.spyOn(performance, 'now').mockImplementation(() => readers.push(new Error().stack));
  await Promise.all([Shop.echo(''), Shop.rows.getState(), Shop.flow().next()]);
  dispatcher.dispatchTold('');
  dispatcher.updateRowsStore([]);
  const hasReadClock = readers.some((stack) => stack.includes('server/trace/trace.ts'));
  expect([(await lines()).length > 0, hasReadClock]).toEqual([isOn, isOn]);
});
