import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open, register, reset, settle, TAGS } from '../../support/app.js';
import { cloneable, fingerprint, settings, timeout } from '../../support/properties.js';
import { anyType, asSent, NAMED } from '../../support/types.js';

test(
  'valid values of any type cross unchanged by every kind of member, and spoiled ones are refused',
  { timeout },
  async () => {
    const cases = anyType.chain(({ text, declared = [], valid, spoiled }) =>
      fc.tuple(fc.constant(`${declared.join(' ')} union T = ${text}`), valid, valid, spoiled),
    );
    const property = fc.asyncProperty(cases, async ([types, value, next, spoiled]) => {
      reset();
      const sent = asSent(value);
      const main = register(`${NAMED} ${types}
      ${TAGS} interface I { echo(v: T) -> T [Sync] now(v: T) -> T [Stream] flow(v: T) -> T [Event] told(v: T) [Store] state() -> T }
      [MainAPI] [Validator=Own] [ContextBridge] interface Q { echo(v: T) -> T spoil() -> T }`);
      const echo = (each) => each;
      const dispatcher = main.I.setImplementation({
        echo,
        now: echo,
        flow: (each) => [each],
        getInitialStateState: () => sent,
      });
      const page = open();
      const { I, Q } = page.connect('Test');
      Q.setImplementation({ echo, spoil: () => spoiled });
      const heard = [];
      I.onTold((each) => heard.push(each));
      I.state.onStateChange((each) => heard.push(each));
      const results = [
        await I.echo(sent),
        I.now(sent),
        (await I.flow(sent).next()).value,
        await I.state.getState(),
      ];
      dispatcher.dispatchTold(sent);
      dispatcher.updateStateStore(sent);
      dispatcher.updateStateStore(asSent(next));
      results.push(await main.Q.for(page.webContents).echo(sent));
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
