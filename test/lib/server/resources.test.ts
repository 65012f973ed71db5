import fs from 'node:fs';
import { EipcError, grant } from 'eipc/main';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as wire from '../../../lib/wire/messages.js';
import { UNNUMBERED } from '../../../lib/wire/order.js';
import { pack } from '../../../lib/wire/packets.js';
import { open, register, TAGS } from '../../support/app.js';
import { project } from '../../support/project.js';
import { accountOf, outcomes, rawPage, routeOf } from '../../support/raw-page.js';
import { reference, schemaOf } from '../../support/stores.js';
import { codeOf, serving, settle } from '../../support/utility.js';

const DECLARED = `subtype Note = path(within: "notes" extensions: ["md"]) ${reference('Even', 'even')}`;
const references = { even: schemaOf((n) => (n % 2 === 0 ? { value: n } : { issues: [{}] })) };
const INVALID = 'INVALID_ARGUMENT';

function granted(...args) {
  const revoke = grant(...args);
  onTestFinished(revoke);
  return revoke;
}

function notes() {
  const { at } = project({ 'notes/a.md': '', 'notes/run.sh': '', 'secret.md': '' });
  fs.symlinkSync('run.sh', at('notes/posing.md'));
  fs.symlinkSync('../secret.md', at('notes/out.md'));
  return { at, revoke: granted('notes', at('notes')) };
}

/** `echo` gives what its implementation got, or the code of its error. */
function serveType(type, place = 'main', options = {}, tags = '') {
  const refusals = [];
  const onRefused = ({ reason }) => refusals.push(reason);
  const { I } = register(
    `${DECLARED} ${TAGS} interface I { ${tags} echo(it: ${type}) -> unknown }`,
    {
      references,
      onRefused,
      ...options,
    },
  );
  const implementation = { echo: (it) => it };
  serving({ I: implementation }, { references });
  const handle = place === 'main' ? I.setImplementation(implementation) : I.runIn('entry');
  const page = open();
  const call = page.connect('Test').I.echo;
  return { page, handle, refusals, call, echo: (it) => call(it).catch(({ code }) => code) };
}

describe.each(['main', 'a utility process'])('served by %s', (place) => {
  test("a file's extensions judge what its path leads to, which is no folder", async () => {
    const { at } = notes();
    fs.mkdirSync(at('vault.md'));
    fs.symlinkSync('vault.md', at('linked.md'));
    fs.symlinkSync('gone.md', at('dangling.md'));
    const { page, echo } = serveType('file(extensions: ["md"])', place);
    const pathOf = async (name) => {
      const got = await echo(page.pickFile(at(name)));
      return got.path ?? got;
    };
    const names = ['notes/out.md', 'vault.md', 'linked.md', 'notes/posing.md', 'dangling.md'];
    expect(await Promise.all(names.map(pathOf))).toEqual([at(names[0]), ...Array(4).fill(INVALID)]);
  });

  test.each([['a.md'], [new Blob([])], [['a.md', '', 1, null]], [{}], [undefined]])(
    'what is no File is told so (%#)',
    (wrong) => expect(serveType('file', place).call(wrong)).rejects.toThrow('expected File'),
  );

  test.each([
    ['url', ' HTTPS://Example.com:443/a/../b c ', 'https://example.com/b%20c'],
    ['url', 'http://example.com/', INVALID],
    ['url', 'file:///etc/passwd', INVALID],
    ['url', 'java\nscript:alert(1)', INVALID],
    ['url', 'https://', INVALID],
    ['url', '//example.com', INVALID],
    ['url', 'https://me:pass@example.com/', INVALID],
    ['url(schemes: ["mailto"])', 'mailto:a@example.com', 'mailto:a@example.com'],
    ['url(hosts: ["*.a.com"])', 'https://x.y.a.com', 'https://x.y.a.com/'],
    ['url(hosts: ["*.a.com"])', 'https://a.com', INVALID],
    ['url(hosts: ["*.a.com"])', 'https://evila.com', INVALID],
    ['url(hosts: ["a.com"])', 'https://a.com@evil.com', INVALID],
    ['url(hosts: ["a.com"])', 'https://evil.com\\.a.com', INVALID],
    ['url(hosts: ["bücher.de"])', 'https://BÜCHER.de', 'https://xn--bcher-kva.de/'],
    ['url | "home"', 'home', 'home'],
    ['url | "home"', 'away', INVALID],
    ['url = "https://A.com"', undefined, 'https://a.com/'],
    ['filename(extensions: ["md"])', 'Été 1.MD', 'Été 1.MD'],
    ['filename(extensions: ["md"])', '.md', INVALID],
    ...[
      '',
      '..',
      'a/b',
      'a\\b',
      'a\n',
      'NUL.txt',
      'a:b',
      'a.',
      'a ',
      'é'.repeat(128),
      'a\u202eb',
    ].map((name) => ['filename', name, INVALID]),
  ])('%s takes %j as %j', async (type, sent, got) =>
    expect(await serveType(type, place).echo(sent)).toBe(got),
  );

  test.each([
    ['Note', (it) => it],
    ['Note?', (it) => it],
    ['[number, Note[]]', (it) => [1, [it, it]]],
    ['{ string -> { at: Note } }', (it) => ({ a: { at: it } })],
    ['{ Note -> number }', (it) => ({ [it]: 1 })],
    ['{ link: url } | { note: Note }', (it) => ({ note: it })],
    ['{ n: Even at: Note } | { n: number at: Note }', (it) => ({ n: 1, at: it })],
  ])('a path is judged inside %s', async (type, holding) => {
    const { at } = notes();
    const { echo } = serveType(type, place);
    expect(await echo(holding('new/../a.md'))).toEqual(holding(at('notes/a.md')));
    for (const sent of ['../secret.md', 'out.md', 'posing.md'])
      expect(await echo(holding(sent)), sent).toBe(INVALID);
  });

  test('two keys for one path are refused, since a value would be lost', async () => {
    notes();
    expect(await serveType('{ Note -> number }', place).echo({ 'a.md': 1, './a.md': 2 })).toBe(
      INVALID,
    );
  });

  test('a grant and a revocation hold from the next call, and a window has its own', async () => {
    const { at, revoke } = notes();
    const { echo, page } = serveType('Note', place);
    const other = open().connect('Test').I.echo;
    expect(await echo(at('secret.md'))).toBe(INVALID);
    const [first, second] = [1, 2].map(() => granted('notes', at('secret.md'), page.webContents));
    expect(await codeOf(other(at('secret.md')))).toBe(INVALID);
    first();
    first();
    page.navigate('app://main/');
    const again = page.connect('Test').I.echo;
    expect(await again(at('secret.md'))).toBe(at('secret.md'));
    second();
    expect(await codeOf(again(at('secret.md')))).toBe(INVALID);
    revoke();
    expect(await codeOf(again('a.md'))).toBe(INVALID);
  });

  test('a URL can be held to granted origins', async () => {
    const { echo } = serveType('url(within: "servers")', place);
    const revoke = granted('servers', 'https://Chat.example.com:443/');
    const sent = ['https://chat.example.com/a', 'https://chat.example.com:8443/'];
    expect(await Promise.all(sent.map(echo))).toEqual([sent[0], INVALID]);
    revoke();
    expect(await echo(sent[0])).toBe(INVALID);
  });

  test('a file has the path and the name that the preload knows', async () => {
    const { echo, page } = serveType('{ all: file[] }', place);
    const picked = page.pickFile(
      '/pics/a.png',
      new File(['abc'], '../b.png', { type: 'image/png' }),
    );
    expect(await echo({ all: [picked, new File([], 'made.png')] })).toEqual({
      all: [
        { name: 'a.png', type: 'image/png', size: 3, path: '/pics/a.png' },
        { name: 'made.png', type: '', size: 0, path: null },
      ],
    });
    const posing = { name: 'a', type: '', size: 0, path: '/etc/passwd' };
    for (const sent of [posing, '/etc/passwd', new Blob([]), new File([], '../up')])
      expect(await echo({ all: [sent] })).toBe(INVALID);
  });

  test('with extensions, a file needs a path that has one', async () => {
    const { echo, page } = serveType('file(extensions: ["png"])', place);
    const posing = page.pickFile('/a.exe', new File([], 'a.png'));
    expect(await echo(page.pickFile('/a.PNG'))).toMatchObject({ path: '/a.PNG' });
    expect([await echo(posing), await echo(new File([], 'a.png'))]).toEqual([INVALID, INVALID]);
  });

  test('what changes while the user is asked does not run', async () => {
    const { at, revoke } = notes();
    const changes = [() => {}, () => fs.symlinkSync('a.md', at('notes/new.md')), revoke];
    const confirm = async () => (changes.shift()(), true);
    const { echo } = serveType('Note', place, { confirm }, '[Confirm="Sure?"]');
    const results = [await echo('new.md'), await echo('new.md'), await echo('a.md')];
    expect(results).toEqual([at('notes/new.md'), INVALID, INVALID]);
  });
});

test("main's own calls to a process are not held to scopes, and can pass a file on", async () => {
  const { handle } = serveType('[Note, url(within: "none"), file]', 'a utility process');
  const sent = ['/any/a.md', 'https://a.com/', { name: 'a', type: '', size: 1, path: '/b/a' }];
  expect(await handle.methods.echo(sent)).toEqual(sent);
});

test('the page hears the same whatever is on disk, and the app hears why', async () => {
  const { call, refusals } = serveType('Note');
  const messageFor = (sent) => call(sent).catch(({ message }) => message);
  granted('note', project().folder);
  const messages = [await messageFor('a.md')];
  notes();
  for (const sent of ['../secret.md', '../none.md', 'out.md', 'posing.md'])
    messages.push(await messageFor(sent));
  expect([...new Set(messages)]).toEqual([
    'I.echo: validation failed at it: expected a path that the app has granted that ends in .md',
  ]);
  const empty = /the scope "notes" is empty.*Did you mean "note"/;
  expect(refusals).toEqual(
    [
      empty,
      /lies outside the scope "notes"/,
      /lies outside/,
      /on disk it leads outside/,
      /extension/,
    ].map((reason) => expect.stringMatching(reason)),
  );
  expect(vi.mocked(console.warn).mock.calls[0].join(' ')).toMatch(empty);
});

test("a page's answer and its declared error are judged, and what goes out is plain text", async () => {
  const { at } = notes();
  const { Picker } = register(
    `${DECLARED} error Taken { by: Note }
    [MainAPI] [Validator=Own] [ContextBridge] interface Picker { pick(hint: Note, fails: boolean) -> Note }`,
    { references },
  );
  const page = open();
  page.connect('Test').Picker.setImplementation({
    pick(by, fails) {
      if (fails) throw new EipcError('Taken', 'It is taken.', { data: { by } });
      return by;
    },
  });
  const pick = (...args) =>
    Picker.for(page.webContents)
      .pick(...args)
      .catch(({ code, data }) => data ?? code);
  expect([await pick('a.md', false), await pick('a.md', true)]).toEqual([
    at('notes/a.md'),
    { by: at('notes/a.md') },
  ]);
  for (const fails of [false, true])
    expect(await pick('../secret.md', fails)).toBe('INVALID_RESULT');
});

test("looks at the disk are bounded for each page, and a path's repeats take none", async () => {
  notes();
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const { echo } = serveType('Note[]', 'main', { limits: { maxDiskLooks: 20 } });
  const other = open().connect('Test').I.echo;
  expect(await echo(Array(100).fill('a.md'))).toHaveLength(100);
  expect(await echo([`${'new/'.repeat(30)}a.md`])).toBe('RATE_LIMITED');
  expect(await other(['a.md'])).toHaveLength(1);
});

test('a page learns no name of a scope', () => {
  serveType('Note');
  const { ipc } = rawPage();
  const { bridged } = ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL);
  expect(bridged[0].types).toMatch(/^(?!.*notes).*"Note"/);
});

describe.each(['main', 'a utility process'])('a page that forges, served by %s,', (place) => {
  const send = async (raw, ...leaves) => {
    const message = {
      type: wire.CALL,
      id: 1,
      route: routeOf('echo'),
      body: wire.plainBody(...leaves),
    };
    return outcomes(await raw.invoke(pack(UNNUMBERED, 0, [message])))[0];
  };

  test.each(['/etc/passwd', 0, -1, 'length', {}])('cannot pass %j for a path', async (ticket) => {
    serveType('file', place);
    expect(await send(rawPage(), null, 4, 'a', '', 0, ticket)).toBe(INVALID);
  });

  test("cannot use another page's ticket, or have main choose a file's branch", async () => {
    const { echo, page } = serveType('{ kind: "f" it: file } | { kind: "n" it: Even }', place);
    await echo({ kind: 'f', it: page.pickFile('/a') });
    expect(await send(rawPage(), null, 0, 0, 'f', 4, 'a', '', 0, 0)).toBe(INVALID);
    const posing = { kind: 'f', it: { name: 'a', type: '', size: 0, path: '/etc/passwd' } };
    expect(await send(rawPage(), null, -2, posing, ' '.repeat(100))).toBe(INVALID);
  });

  test('cannot bring findings of its own', async () => {
    serveType('Note', place);
    const findings = new Map([[JSON.stringify(['path', 'a.md', 'notes']), '/etc/a.md']]);
    expect(await send(rawPage(), findings, null, 'a.md')).toBe('DENIED');
  });
});

test("a file's path is charged to its page until that is gone, and a denied page's is not kept", async () => {
  serveType('file', 'main', { limits: { maxHeldBytes: 100_000 } });
  const tell = ({ ipc, identity }, path) => ipc.sendSync(wire.FILE_CHANNEL, identity, path);
  const raw = rawPage();
  const account = accountOf(raw.page);
  const tickets = ['a', 'a', 'b'].map((name) => tell(raw, name.repeat(30_000)));
  expect([tickets, account.heldBytes > 60_000]).toEqual([[0, 0, wire.NO_TICKET], true]);
  expect(tell(rawPage('https://example.com/'), '/a')).toBe(wire.NO_TICKET);
  tell(raw, { not: 'a path' });
  await settle();
  expect([account.isCutOff, account.heldBytes]).toEqual([true, 0]);
});

test('a granted origin comes and goes as a role does', async () => {
  const { I } = register(`validator Server = AND(is_main_frame is true origin within "servers")
    [RendererAPI] [Validator=Server] [ContextBridge] interface I { ping() -> string }`);
  I.setImplementation({ ping: () => 'pong' });
  const pages = ['https://a.com/x', 'https://a.com/', 'https://b.com/'].map((url) => open(url));
  const ping = (page) => codeOf((async () => page.connect('Test').I.ping())());
  const all = () => Promise.all(pages.map(ping));
  expect(await all()).toEqual(Array(3).fill('NOT_EXPOSED'));
  const own = granted('servers', 'https://a.com', pages[0].webContents);
  expect(await all()).toEqual(['no error', 'NOT_EXPOSED', 'NOT_EXPOSED']);
  const shared = granted('servers', 'https://a.com');
  own();
  expect(await all()).toEqual(['no error', 'no error', 'NOT_EXPOSED']);
  expect(await ping(open('https://a.com/'))).toBe('no error');
  shared();
  expect(await all()).toEqual(['DENIED', 'DENIED', 'NOT_EXPOSED']);
});

test.each([
  [['notes', 'relative/folder'], 'an absolute path or an origin'],
  [['notes', null], 'a script made that file'],
  [['notes', 'file:///home/me'], 'fileURLToPath'],
  [['servers', 'https://a.com/team'], 'such as "https://a.com"'],
  [['servers', 'https://me@a.com'], 'nothing more'],
  [['servers', 'https://*.a.com'], 'no pattern'],
  [['/home/me'], 'as a string'],
  [[undefined, '/home/me'], "a scope's name"],
  [['notes', '/home/me', undefined], 'Leave it out'],
  [['notes', '/home/me', { webContents: {} }], 'takes a webContents'],
])('grant(...%j) says "%s"', (args, message) => expect(() => grant(...args)).toThrow(message));
