// An implementation that passes an invalid value on must not make its caller look wrong.
import { open, register, TAGS } from '../../support/app.js';
import { EipcError } from 'eipc/main';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, serving, WAYS } from '../../support/utility.js';

const SCHEMA = `${TAGS} interface I {
    run() [Sync] now() [Stream] items() -> number [Store] first() -> number
    [Event] told(n: number) [Store] list() -> number[] }
  ${TAGS} interface Worker { [MaxSize=20] take(text: string) }
  [MainAPI] [Validator=Own] [ContextBridge] interface Editor { ask(n: number) }`;

const doing = (act) => ({
  run: act,
  now: act,
  async *items() {
    yield await act();
  },
  getInitialFirstState: act,
  getInitialListState: () => [],
});

function start(mistake, options = {}) {
  const onRefused = vi.fn();
  serving({ Worker: { take() {} } });
  const { I, Worker, Editor } = register(SCHEMA, { onRefused, ...options });
  const page = open();
  const app = { worker: Worker.runIn('entry').methods, editor: Editor.for(page.webContents) };
  app.dispatcher = I.setImplementation(doing(() => mistake(app)));
  app.dispatcher.updateListStore([]);
  return { ...page.connect('Test'), app, onRefused };
}

const badEvent = ({ dispatcher }) => dispatcher.dispatchTold('one');

describe.each([
  ['I.told', 'INVALID_ARGUMENT', badEvent],
  ['I.list', 'INVALID_ARGUMENT', ({ dispatcher }) => dispatcher.updateListStore(['one'])],
  ['I.list', 'INVALID_ARGUMENT', ({ dispatcher }) => dispatcher.editListStore((l) => l.push(''))],
  ['Editor.ask', 'INVALID_ARGUMENT', ({ editor }) => editor.ask('one')],
  ['Worker.take', 'INVALID_ARGUMENT', ({ worker }) => worker.take(1)],
  ['Worker.take', 'TOO_LARGE', ({ worker }) => worker.take('x'.repeat(100))],
])('a mistake with %s (%#)', (label, code, mistake) => {
  test(`is ${code} for main`, async () => {
    const { app } = start(mistake);
    expect(await codeOf((async () => mistake(app))())).toBe(code);
  });

  test('is INVALID_RESULT for the page, and is reported', async () => {
    const { I, onRefused } = start(mistake);
    const message = `I.run: its implementation passed an invalid value to ${label}: `;
    await expect(I.run()).rejects.toMatchObject({
      code: 'INVALID_RESULT',
      message: expect.stringContaining(message),
    });
    expect(console.warn.mock.lastCall[1]).toContain(message);
    expect(onRefused.mock.lastCall).toMatchObject([{ code: 'INVALID_RESULT', member: 'run' }]);
    expect(await codeOf(I.items().next())).toBe('INVALID_RESULT');
    expect(await codeOf(I.first.getState())).toBe('INVALID_RESULT');
  });
});

test('so it is from a [Sync] method', async () => {
  const { I } = start(badEvent);
  expect(await codeOf((async () => I.now())())).toBe('INVALID_RESULT');
});

test.each(WAYS)('so it is from a process that is called %s', async (_, options) => {
  const { dispatchers } = serving({
    I: doing(() => dispatchers.I.dispatchTold('one')),
    Worker: { take() {} },
  });
  const { I, Worker } = register(SCHEMA, options);
  for (const each of [I, Worker]) each.runIn('entry');
  const page = open().connect('Test');
  expect(await codeOf(page.I.run())).toBe('INVALID_RESULT');
  expect(await codeOf(page.Worker.take(1))).toBe('INVALID_ARGUMENT');
});

test("so it is for main, when the mistake is in a page's answer", async () => {
  const { Editor, Worker, app } = start(badEvent);
  Editor.setImplementation({ ask: (n) => Worker.take(n) });
  await expect(app.editor.ask(1)).rejects.toMatchObject({
    code: 'INVALID_RESULT',
    message: expect.stringContaining('Editor.ask: its implementation passed an invalid value to'),
  });
});

test('maskError sees the error as it was thrown, and may replace it', async () => {
  const { I } = start(badEvent, { maskError: ({ code }) => new EipcError(`WAS_${code}`, '') });
  expect(await codeOf(I.run())).toBe('WAS_INVALID_ARGUMENT');
});

test("an app's own INVALID_ARGUMENT keeps its code", async () => {
  const { I } = start(() => Promise.reject(new EipcError('INVALID_ARGUMENT', 'Not that one')));
  expect(await codeOf(I.run())).toBe('INVALID_ARGUMENT');
});
