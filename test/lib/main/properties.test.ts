import fc from 'fast-check';
import { expect, test } from 'vitest';
import { currentHub } from '../../../lib/main/hub.js';
import { pack, toPacket } from '../../../lib/wire/codec.js';
import { open, register, reset, settle, TAGS } from '../../support/app.js';
import {
  anyKey,
  anyText,
  cloneable,
  fingerprint,
  plainData,
  settings,
  timeout,
} from '../../support/properties.js';

// A type is its text, its valid values, and values with one part spoiled.
const leaf = (text, valid, ...spoiled) => ({
  text,
  valid,
  spoiled: fc.constantFrom(...spoiled, new Map()),
});
const LEAVES = [
  leaf('string', anyText, 1),
  leaf('number', fc.double({ noNaN: true }), NaN, '1'),
  leaf('boolean', fc.boolean(), 0),
  leaf('bytes', fc.uint8Array({ maxLength: 4 }), [1], new Int8Array(1)),
  leaf('date', fc.date({ noInvalidDate: true }), new Date(NaN), 0),
  leaf('"on"', fc.constant('on'), 'off'),
  leaf('Colour', fc.constantFrom('Red', 'b'), 'Blue'),
  leaf('Digit', fc.nat(9), 10, 0.5, -1),
  leaf('Word', fc.stringMatching(/^[a-z]{1,4}$/), 'abcde', 'A', ''),
];
const NAMED =
  'enum Colour { Red Blue = "b" } subtype Digit = number(integer: true minValue: 0 maxValue: 9) subtype Word = string(maxLength: 4 pattern: "^[a-z]+$")';

function structure(fields) {
  const entry = ([key, isOptional, { valid }]) =>
    fc
      .tuple(valid, fc.boolean())
      .map(([value, isAbsent]) => (isOptional && isAbsent ? [] : [[key, value]]));
  const entries = fc.tuple(...fields.map(entry)).map((lists) => lists.flat());
  const spoiledEntry = fc.oneof(
    ...fields.map(([key, , { spoiled }]) => spoiled.map((value) => [key, value])),
  );
  return {
    text: `{ ${fields.map(([key, isOptional, { text }]) => `${key}${isOptional ? '?' : ''}: ${text}`).join(' ')} }`,
    valid: entries.map(Object.fromEntries),
    spoiled: fc.oneof(
      fc.constant([]),
      fc.tuple(entries, spoiledEntry).map(([good, bad]) => Object.fromEntries([...good, bad])),
    ),
  };
}

const fieldName = fc.constantFrom(
  'a',
  'b',
  'type',
  'string',
  '__proto__',
  'constructor',
  'toString',
);
const { type: anyType } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LEAVES),
    tie('type').map(({ text, valid, spoiled }) => ({
      text: `(${text})?`,
      valid: fc.option(valid),
      spoiled,
    })),
    tie('type').map(({ text, valid, spoiled }) => ({
      text: `(${text})[]`,
      valid: fc.array(valid, { maxLength: 3 }),
      spoiled: spoiled.map((item) => [item]),
    })),
    tie('type').map(({ text, valid, spoiled }) => ({
      text: `{ string -> ${text} }`,
      valid: fc.array(fc.tuple(anyKey, valid), { maxLength: 3 }).map(Object.fromEntries),
      spoiled: fc.tuple(anyKey, spoiled).map((entry) => Object.fromEntries([entry])),
    })),
    fc
      .uniqueArray(fc.tuple(fieldName, fc.boolean(), tie('type')), {
        minLength: 1,
        maxLength: 3,
        selector: ([key]) => key,
      })
      .map(structure),
    fc.tuple(tie('type'), tie('type')).map((types) => {
      const branches = types.map((type, tag) =>
        structure([
          ['tag', false, leaf(`${tag}`, fc.constant(tag), 2)],
          ['value', false, type],
        ]),
      );
      return {
        text: branches.map(({ text }) => text).join(' | '),
        valid: fc.oneof(...branches.map(({ valid }) => valid)),
        spoiled: fc.oneof(...branches.map(({ spoiled }) => spoiled)),
      };
    }),
  ),
}));

test(
  'valid values of any type cross unchanged by every kind of member, and spoiled ones are refused',
  { timeout },
  async () => {
    const cases = anyType.chain(({ text, valid, spoiled }) =>
      fc.tuple(fc.constant(text), valid, valid, spoiled),
    );
    const property = fc.asyncProperty(cases, async ([type, value, next, spoiled]) => {
      reset();
      const main = register(`${NAMED} union T = ${type}
      ${TAGS} interface I { echo(v: T) -> T [Sync] now(v: T) -> T [Stream] flow(v: T) -> T [Event] told(v: T) [Store] state() -> T }
      [MainAPI] [Validator=Own] [ContextBridge] interface Q { echo(v: T) -> T spoil() -> T }`);
      const echo = (each) => each;
      const dispatcher = main.I.setImplementation({
        echo,
        now: echo,
        flow: (each) => [each],
        getInitialStateState: () => value,
      });
      const page = open();
      const { I, Q } = page.connect('Test');
      Q.setImplementation({ echo, spoil: () => spoiled });
      const heard = [];
      I.onTold((each) => heard.push(each));
      I.state.onStateChange((each) => heard.push(each));
      const results = [
        await I.echo(value),
        I.now(value),
        (await I.flow(value).next()).value,
        await I.state.getState(),
      ];
      dispatcher.dispatchTold(value);
      dispatcher.updateStateStore(value);
      dispatcher.updateStateStore(next);
      results.push(await main.Q.for(page.webContents).echo(value));
      expect([...results, ...heard].map((each) => fingerprint(each))).toEqual([
        ...Array(7).fill(fingerprint(value)),
        fingerprint(next),
      ]);
      for (const call of [
        () => I.echo(spoiled),
        () => I.now(spoiled),
        () => I.flow(spoiled).next(),
        () => dispatcher.dispatchTold(spoiled),
        () => dispatcher.updateStateStore(spoiled),
      ]) {
        await expect(async () => call()).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
      }
      await expect(main.Q.for(page.webContents).spoil()).rejects.toMatchObject({
        code: 'INVALID_RESULT',
      });
    });
    await fc.assert(property, settings);
  },
);

test('a store of unknown follows any run of states', { timeout }, async () => {
  const dispatcher = register(
    `${TAGS} interface I { [Store] state() -> unknown }`,
  ).I.setImplementation({ getInitialStateState: () => 0 });
  const heard = [];
  open()
    .connect('Test')
    .I.state.onStateChange((state) => heard.push(fingerprint(state)));
  const property = fc.asyncProperty(fc.array(cloneable, { maxLength: 4 }), async (states) => {
    for (const state of states) dispatcher.updateStateStore(state);
    await settle();
    expect(heard.splice(0)).toEqual(states.map((state) => fingerprint(structuredClone(state))));
  });
  await fc.assert(property, settings);
});

test(
  'arbitrary messages reach an implementation only from an allowed page, with valid arguments',
  { timeout },
  async () => {
    const reached = [];
    const note = (n, { url }) =>
      void reached.push(`${Number.isInteger(n) && n >= 0 && n <= 9} ${url}`);
    register(
      `${NAMED} ${TAGS} interface I { m(n: Digit) [Sync] s(n: Digit) [Stream] f(n: Digit) -> Digit }`,
    ).I.setImplementation({ m: note, s: note, f: (...args) => note(...args) ?? [] });
    const { host, routes, pages } = currentHub();
    const senders = [open(), open('https://evil.example/')].map(({ webContents, frame }) =>
      host.ipcFor(webContents, frame),
    );
    const part = fc.oneof(fc.nat(12), plainData);
    const route = fc.constantFrom(...routes.keys());
    const message = fc.oneof(
      fc.tuple(fc.constant(0), fc.nat(99), route, part),
      fc.tuple(fc.nat(13), part, fc.oneof(route, part), cloneable),
    );
    const packet = fc.oneof(
      message.map((each) => toPacket(pack(each))),
      message.map((each) => new Set([each])),
      fc.array(fc.oneof(fc.integer({ min: -8, max: 8 }), fc.jsonValue())).map(JSON.stringify),
      cloneable,
    );
    const token = fc.oneof(
      fc.constantFrom(...[...pages.all()].map((page) => page.token)),
      plainData,
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...senders),
      route,
      fc.tuple(token, fc.oneof(fc.nat(1), part), part, packet),
      async (ipc, id, envelope) => {
        ipc.send('eipc:send', ...envelope);
        ipc.send('eipc:lane', ...envelope);
        expect(ipc.sendSync('eipc:sync', ...envelope)[0]).not.toContain('one thread');
        await ipc
          .invoke(`eipc:route:${id}`, ...envelope)
          .catch((error) => expect(error.message).toContain('No handler'));
      },
    );
    await fc.assert(property, { ...settings, numRuns: settings.numRuns * 5 });
    expect([...new Set(reached)]).toEqual(['true app://main/']);
    expect(console.warn.mock.calls.join()).not.toContain('could not be handled');
  },
);
