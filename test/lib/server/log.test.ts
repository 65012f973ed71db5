import { closeAllPages, openPage } from 'eipc/testing';
import { registerSchema, unregisterSchema } from 'eipc/main';
import { format } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';

function start(rule = 'origin is "app://main"') {
  const lines = [];
  vi.spyOn(console, 'warn').mockImplementation((...args) => lines.push(format(...args)));
  const tag = rule ? '[Validator=V]' : '';
  const api = registerSchema(
    {
      source: `module Log ${rule && `validator V = ${rule}`}
      [RendererAPI] ${tag} [ContextBridge] interface Files { open(name: string) }`,
    },
    { onRefused: ({ reason }) => lines.push(reason) },
  );
  onTestFinished(() => (closeAllPages(), unregisterSchema(api)));
  return { lines, ...api };
}

async function logOf(wrap, text = '') {
  const { lines, Files } = start();
  Files.setImplementation({ open: (name) => Promise.reject(wrap(name)) });
  const page = openPage({ url: 'app://main/' }).connect('Log');
  await expect(page.Files.open(text)).rejects.toThrow();
  return lines.join('\n');
}

const causedBy = (cause) => new Error('outer', { cause });

test.each(
  Object.entries({
    text: (text) => text,
    'a message': (text) => new Error(text),
    'a message that was set later': (text) => Object.assign(new Error('old'), { message: text }),
    'a name': (text) => Object.assign(new Error('plain'), { name: text }),
    'a property': (text) => Object.assign(new Error('plain'), { path: text }),
    'a key': (text) => ({ [text]: 1 }),
    'a cause that is text': causedBy,
    'a cause': (text) => causedBy(new Error(text)),
    'a distant cause': (text) => causedBy(causedBy(causedBy(causedBy(new Error(text))))),
    'one of many errors': (text) => new AggregateError([new Error(text)]),
    'an error in an object': (text) => ({ error: new Error(text) }),
  }),
)("a page's text stays text in the log, as %s", async (_, wrap) => {
  const log = await logOf(wrap, '\x1b[2J\u202e\r\n[eipc] forged');
  expect(log).toMatch(/\ufffd\[2J\ufffd\ufffd\n {2,}\[eipc\] forged/);
  expect(log.replaceAll('\n ', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
});

test('the log has the stack of each cause, once', async () => {
  const inner = new Error('inner');
  inner.cause = causedBy(inner);
  expect(await logOf(() => inner.cause)).toMatch(
    /Error: outer\n +at [^]*cause: Error: inner\n +at [^]*cause: \[shown above\]$/,
  );
});

test('what is thrown cannot flood the log', async () => {
  const log = await logOf(() => causedBy(Array(10_000).fill('row')));
  expect(log.split('\n').length).toBeLessThan(150);
});

const SECRET_URLS = [
  ['https://example.com/sign-in?token=secret#secret', 'https://example.com/sign-in'],
  ['https://example.com/#secret?secret', 'https://example.com/'],
  ['https://secret:secret;secret@example.com/a@b', 'https://example.com/a@b'],
  ['https://example.com/cart;session=secret', 'https://example.com/cart'],
  ['data:text/html,secret', 'data:'],
];

test.each([
  ...['href is "app://main/"', 'hostname is "main"'].flatMap((rule) =>
    SECRET_URLS.map((urls) => [rule, ...urls]),
  ),
  ['', ...SECRET_URLS[0]],
])('the rule %j logs %s as %s', (rule, url, shown) => {
  const { lines } = start(rule);
  lines.length = 0;
  openPage({ url });
  openPage({ url, origin: 'null' });
  expect(lines[0]).toContain(`Withheld Files from "${shown}":`);
  expect(lines.join('\n')).not.toMatch(/secret(?! \(validator)/);
});
