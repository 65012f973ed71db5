import { setRoles, unregisterSchema } from 'eipc/main';
import { withOptions } from 'eipc/renderer';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { open, register, TAGS } from '../../support/app.js';
import { accountOf, call, host, rawPage, routeOf, server } from '../../support/raw-page.js';
import { codeOf, serving, settle } from '../../support/utility.js';

const SCHEMA = `validator Staff = role is "staff"
  ${TAGS} [Validator=Staff] interface Shell {
    [Confirm="Run it?"] run(command: string, times: number = 1) -> string
    [Confirm="Follow it?"] [Stream] follow(command: string) -> string
    [Confirm="Now?"] [Sync] now() -> string
    ping() -> string
  }`;

function staffPage() {
  const page = open();
  setRoles(page.webContents, ['staff']);
  return Object.assign(page, { Shell: page.connect('Test').Shell });
}

/** `asked` has each question that was put, with the function that answers it. */
function setUp(options = {}, place = 'main') {
  const [asked, ran] = [[], []];
  const confirm = (question, call) =>
    new Promise((answer) => asked.push({ question, call, answer }));
  const api = register(SCHEMA, { confirm, ...options });
  const run = (command) => ran.push(command) && `ran ${command}`;
  const implementation = {
    run,
    follow: (command) => [run(command)],
    now: () => run('now'),
    ping: () => 'pong',
  };
  serving({ Shell: implementation });
  const handle =
    place === 'main' ? api.Shell.setImplementation(implementation) : api.Shell.runIn('entry');
  const answer = async (at, value) => {
    await settle();
    asked[at].answer(value);
    await settle();
  };
  const page = staffPage();
  return { api, implementation, handle, asked, ran, answer, page, Shell: page.Shell };
}

describe.each(['main', 'a utility process'])('served by %s', (place) => {
  test('a call runs after a yes, and not after a no', async () => {
    const onRefused = vi.fn();
    const { Shell, asked, ran, answer, page } = setUp({ onRefused }, place);
    const results = Promise.all([Shell.run('a'), codeOf(Shell.run('b'))]);
    expect(await Shell.ping()).toBe('pong');
    expect(asked).toMatchObject([{ question: 'Run it?', call: { member: 'run', args: ['a', 1] } }]);
    expect(asked[0].call.sender).toBe(page.webContents);
    expect(ran).toEqual([]);
    await answer(0, true);
    await answer(1, false);
    expect(await results).toEqual(['ran a', 'CANCELLED']);
    expect([ran, asked.length, accountOf(page).pending]).toEqual([['a'], 2, 0]);
    expect(onRefused.mock.calls).toMatchObject([[{ code: 'CANCELLED', member: 'run' }]]);
  });

  test('a stream is confirmed as it opens', async () => {
    const { Shell, answer, ran } = setUp({}, place);
    const results = Promise.all([Shell.follow('a').next(), codeOf(Shell.follow('b').next())]);
    await answer(0, true);
    await answer(1, false);
    expect([await results, ran]).toMatchObject([[{ value: 'ran a' }, 'CANCELLED'], ['a']]);
  });

  test('a page that loses access is denied after a yes, and not asked about again', async () => {
    const { Shell, page, answer, asked, ran } = setUp({}, place);
    const codes = Promise.all(['a', 'b'].map((each) => codeOf(Shell.run(each))));
    await settle();
    setRoles(page.webContents, []);
    await answer(0, true);
    expect([await codes, ran, asked.length]).toEqual([['DENIED', 'DENIED'], [], 1]);
    expect(accountOf(page).pending).toBe(0);
  });

  test.each([
    ['cancels', ({ controller }) => controller.abort()],
    ['reloads', ({ page }) => page.navigate('app://main/')],
    ['closes', ({ page }) => page.close()],
    ['loses the module', ({ api }) => unregisterSchema(api)],
  ])('a page that %s aborts the question, and a late yes runs nothing', async (_, end) => {
    const app = setUp({}, place);
    const [controller, account] = [new AbortController(), accountOf(app.page)];
    const { run } = withOptions(app.Shell, { signal: controller.signal });
    for (const command of ['a', 'b']) void codeOf(run(command));
    await settle();
    end({ ...app, controller });
    await settle();
    expect([app.asked[0].call.signal.aborted, account.pending]).toEqual([true, 1]);
    await app.answer(0, true);
    expect([app.ran, app.asked.length, account.pending]).toEqual([[], 1, 0]);
  });

  test('middleware sees only what was confirmed', async () => {
    const seen = [];
    const middleware = ({ args }, next) => seen.push(args[0]) && next();
    const { Shell } = setUp({ middleware, confirm: (_, { args }) => args[0] === 'a' }, place);
    expect([await Shell.run('a'), await codeOf(Shell.run('b'))]).toEqual(['ran a', 'CANCELLED']);
    expect(seen).toEqual(['a']);
  });
});

test('each page has its own turn, which cancelling does not free', async () => {
  const { Shell, asked, answer } = setUp();
  const controller = new AbortController();
  void codeOf(withOptions(Shell, { signal: controller.signal }).run('a'));
  await settle();
  controller.abort();
  void codeOf(Shell.run('b'));
  void codeOf(staffPage().Shell.run('other'));
  await settle();
  expect(asked.map(({ call }) => call.args[0])).toEqual(['a', 'other']);
  await answer(0, false);
  expect(asked[2].call.args[0]).toBe('b');
});

test('a second hello does not free it either', async () => {
  const { page, asked } = setUp();
  for (const command of ['a', 'b'])
    rawPage(undefined, undefined, page).port([0, 0, ...call(1, 'follow', command)]);
  expect(asked.map(({ call }) => call.args[0])).toEqual(['a']);
});

test('calls that wait are charged to the page', async () => {
  const { Shell, page, answer } = setUp({ limits: { maxPending: 3, maxHeldBytes: 500_000 } });
  const large = 'x'.repeat(100_000);
  const codes = Promise.all([large, large, large, 'a', 'b'].map((each) => codeOf(Shell.run(each))));
  for (const at of [0, 1, 2]) await answer(at, false);
  expect(await codes).toEqual([
    'CANCELLED',
    'CANCELLED',
    'RATE_LIMITED',
    'CANCELLED',
    'RATE_LIMITED',
  ]);
  expect(accountOf(page).heldBytes).toBeLessThan(10_000);
});

test('nobody is asked about a call that could not run, or that is made as its page goes', async () => {
  const { Shell, asked, handle, page, ran } = setUp();
  void codeOf(Shell.run('last'));
  page.navigate('app://main/');
  const { run } = page.connect('Test').Shell;
  expect(await codeOf(run(7))).toBe('INVALID_ARGUMENT');
  handle.dispose();
  expect([await codeOf(run('a')), asked, ran]).toEqual(['NO_IMPLEMENTATION', [], []]);
});

test('the call goes to whoever serves it after the answer', async () => {
  const { api, Shell, answer } = setUp();
  const results = Promise.all([Shell.run('a'), codeOf(Shell.run('b'))]);
  await settle();
  serving({ Shell: { run: (command) => `moved ${command}`, follow() {}, now() {}, ping() {} } });
  const moved = api.Shell.runIn('entry');
  await answer(0, true);
  moved.dispose();
  await answer(1, true);
  expect(await results).toEqual(['moved a', 'NO_IMPLEMENTATION']);
});

test("a page has no port to the process, and main's own calls ask nobody", async () => {
  const { handle, asked } = setUp({}, 'a utility process');
  const { remote } = server.routes.get(routeOf('run')).service.bindings.get(undefined);
  expect([remote.directTo, await handle.methods.run('a'), asked]).toEqual([undefined, 'ran a', []]);
});

test('an answer that is given at once serves a [Sync] call', () => {
  const confirm = vi.fn().mockReturnValueOnce(true).mockReturnValueOnce(false);
  const { Shell } = setUp({ confirm });
  expect(Shell.now()).toBe('ran now');
  expect(() => Shell.now()).toThrow('Shell.now: the call was not confirmed');
});

test.each([
  [async () => ({ response: 0 }), 'confirm must give true or false'],
  [() => JSON.parse(''), 'Confirming Shell.run failed'],
  [() => Promise.reject(new Error('no')), 'Confirming Shell.run failed'],
  [undefined, 'Pass { confirm } to registerSchema'],
])('anything but true is a no, and is logged (%#)', async (confirm, logged) => {
  const { Shell, ran } = setUp({ confirm });
  const codes = await Promise.all(['a', 'b'].map((each) => codeOf(Shell.run(each))));
  expect([codes, ran]).toEqual([['CANCELLED', 'CANCELLED'], []]);
  expect(console.warn.mock.calls.join()).toContain(logged);
});

test('the trace shows a no as CANCELLED, without the arguments', async () => {
  vi.stubEnv('EIPC_TRACE', '1');
  const { Shell } = setUp({ confirm: () => false });
  vi.unstubAllEnvs();
  await codeOf(Shell.run('secret'));
  expect(console.warn.mock.calls.at(-1)[1]).toMatch(
    /call Shell\.run .* ms {2}CANCELLED {2}\d+ B in/,
  );
});

describe('the dialog', () => {
  afterEach(() => delete host.showDialog);

  test('after a no, it offers to silence the page until that navigates', async () => {
    const shown = [];
    host.showDialog = async ({ question, detail, offersSilence }) => {
      shown.push([question, detail, offersSilence]);
      return { isAllowed: false, silences: offersSilence };
    };
    const reasons = [];
    const onRefused = ({ reason }) => reasons.push(reason.includes('nobody was asked'));
    const { Shell, page } = setUp({ confirm: undefined, onRefused });
    const codes = await Promise.all([...'abcd'].map((each) => codeOf(Shell.run(each))));
    expect(codes).toEqual(Array(4).fill('CANCELLED'));
    expect(reasons).toEqual([false, false, true, true]);
    page.navigate('app://main/');
    await codeOf(page.connect('Test').Shell.run('e'));
    expect(shown).toEqual([
      ['Run it?', 'command: "a"\ntimes: 1', false],
      ['Run it?', 'command: "b"\ntimes: 1', true],
      ['Run it?', 'command: "e"\ntimes: 1', false],
    ]);
  });
});
