// What can be a key, and what a page that forges can do with keys.
import fs from 'node:fs';
import { grant } from 'eipc/main';
import { implementOnly } from 'eipc/testing';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import * as wire from '../../../lib/wire/messages.js';
import { unpack } from '../../../lib/wire/packets.js';
import { open, register, TAGS } from '../../support/app.js';
import { project } from '../../support/project.js';
import { about, accountOf, call, outcomes, rawPage } from '../../support/raw-page.js';
import { codeOf, serving, settle } from '../../support/utility.js';

afterEach(() => vi.unstubAllGlobals());

const schemaWith = (key) =>
  `enum Side { Left Right } ${TAGS} interface I { [Store] it(key: ${key}) -> string }`;
const ECHO = { getInitialItState: (key) => `${key}` };

test.each([
  ['string', ['', '__proto__', 'constructor', '0', 'a'.repeat(20_000), `${'a'.repeat(19_999)}b`]],
  ['number(minValue: 0)', [0, 1, 1.5]],
  ['Side', ['Left', 'Right']],
])('each %s is a key of its own', async (type, keys) => {
  const dispatcher = register(schemaWith(type)).I.setImplementation(implementOnly(ECHO));
  const { it } = open().connect('Test').I;
  const shown = [];
  keys.forEach((key, at) => it(key).subscribe((state) => (shown[at] = state)));
  await settle();
  expect(shown).toEqual(keys.map(String));
  keys.forEach((key, at) => dispatcher.updateItStore(key, `state ${at}`));
  await settle();
  expect(shown).toEqual(keys.map((_, at) => `state ${at}`));
  expect(console.warn).not.toHaveBeenCalled();
});

test.each([
  ['it(key: boolean)', 'The key of store "it" must be a string, a number or an enum.'],
  ['it(key: string[])', 'must be a string, a number or an enum'],
  ['it(key: string?)', 'must be a string, a number or an enum'],
  ['it(key: { id: string })', 'must be a string, a number or an enum'],
  ['it(key: string | number)', 'must be a string, a number or an enum'],
  ['it(key: bytes)', 'must be a string, a number or an enum'],
  ['it(key: file)', 'must be a string, a number or an enum'],
  ['it(key?: string)', 'cannot be left out'],
  ['it(key: string = "a")', 'cannot be left out'],
  ['it(a: string, b: string)', 'Store "it" can have one key only.'],
  ['watchIt() [Store] it(key: string)', '"it" and "watchIt" both need the name "watchIt"'],
])('%s does not load', (member, message) => {
  const tagged = member.includes('[Store]') ? member : `[Store] ${member}`;
  expect(() => register(`${TAGS} interface I { ${tagged} -> string }`)).toThrow(message);
});

describe.each(['main', 'a process'])('a path as the key, in %s', (place) => {
  async function following(...names) {
    const { at } = project({ 'notes/a.md': '', 'secret.md': '' });
    const revoke = grant('notes', at('notes'));
    onTestFinished(revoke);
    vi.stubGlobal('reportError', vi.fn());
    const signals = [];
    const answers = [];
    const implementation = {
      getInitialItState: (key) =>
        key.endsWith('slow.md') ? new Promise((resolve) => answers.push(resolve)) : key,
      watchIt: (_, { signal }) => signals.push(signal),
    };
    const { I } = register(schemaWith('path(within: "notes")'));
    const { dispatchers } = serving({ I: implementation });
    if (place === 'main') dispatchers.I = I.setImplementation(implementation);
    else I.runIn('entry');
    const { it } = open().connect('Test').I;
    const shown = [];
    names.forEach((name, index) => it(name).subscribe((state) => (shown[index] = state)));
    await settle();
    const real = fs.realpathSync.native(at('notes/a.md'));
    const update = (state) => (dispatchers.I.updateItStore(real, state), settle());
    return { it, shown, signals, real, update, revoke, answers };
  }

  test('is resolved, so that two names follow one key', async () => {
    const { it, shown, signals, real, update } = await following('a.md', './a.md');
    expect(shown).toEqual([real, real]);
    await update('new');
    expect([shown, signals.length]).toEqual([['new', 'new'], 1]);
    expect(await codeOf(it('../secret.md').getState())).toBe('INVALID_ARGUMENT');
  });

  test('is refused if its grant is revoked while it is read', async () => {
    const { it, answers, revoke } = await following();
    const code = codeOf(it('slow.md').getState());
    await vi.waitFor(() => expect(answers).toHaveLength(1));
    revoke();
    answers[0]('secret');
    expect(await code).toBe('INVALID_ARGUMENT');
  });

  test('is no longer sent once its grant is revoked', async () => {
    const { shown, signals, real, update, revoke } = await following('a.md');
    revoke();
    await update('secret');
    expect([shown, signals[0].aborted]).toEqual([[real], true]);
    expect(reportError.mock.calls[0][0].code).toBe('INVALID_ARGUMENT');
  });
});

describe('a page that forges', () => {
  const follow = (raw, number) =>
    raw.port([0, 0, ...call(2 * number + 1, 'it', 'a', 0, number, true)]);
  const statesOf = (raw) =>
    raw.heard.flatMap(unpack).filter(({ type }) => type === wire.STATE || type === wire.PATCH);

  test('cannot have one update sent many times', async () => {
    const dispatcher = register(schemaWith('string')).I.setImplementation(ECHO);
    const raw = rawPage();
    for (let number = 1; number <= 100; number++) follow(raw, number);
    await settle();
    expect(raw.heard.flatMap(outcomes).filter((it) => it === 'RATE_LIMITED')).toHaveLength(84);
    dispatcher.updateItStore('a', 'new');
    await settle();
    expect(statesOf(raw)).toHaveLength(16);
  });

  test('gets no update of a dropped key by not reading it again', async () => {
    const dispatcher = register(schemaWith('string')).I.setImplementation(ECHO);
    const raw = rawPage();
    follow(raw, 1);
    await settle();
    dispatcher.dropItStore('a');
    dispatcher.updateItStore('a', 'secret');
    await settle();
    expect(statesOf(raw)).toEqual([]);
  });

  test.each([
    ['no number', 'port', []],
    ['text', 'port', ['1']],
    ['a notice', 'notice', [1]],
  ])('is cut off for leaving a key by %s, and its watcher ends', async (_, way, leaves) => {
    const watchIt = vi.fn();
    register(schemaWith('string')).I.setImplementation({ ...ECHO, watchIt });
    const raw = rawPage();
    const account = accountOf(raw.page);
    follow(raw, 1);
    raw[way]([0, 0, ...about(wire.LEAVE, 0, 'it', ...leaves)]);
    await settle();
    expect([account.isCutOff, account.heldBytes]).toEqual([true, 0]);
    expect(watchIt.mock.calls[0][1].signal.aborted).toBe(true);
  });
});
