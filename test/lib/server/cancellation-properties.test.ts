import fc from 'fast-check';
import { withOptions } from 'eipc/renderer';
import { expect, test } from 'vitest';
import { currentHub } from '../../../lib/main/hub.js';
import { open, register, reset, settle, TAGS } from '../../support/app.js';
import { settings, timeout } from '../../support/properties.js';

const plan = fc.record({
  member: fc.constantFrom('call', 'flow'),
  ending: fc.constantFrom('finish', 'abort before', 'abort at once', 'abort later'),
});

test(
  'however calls and streams are cancelled, each ends as it should and leaves nothing pending',
  { timeout },
  async () => {
    const property = fc.asyncProperty(
      fc.array(plan, { maxLength: 8 }),
      fc.boolean(),
      async (plans, isAsync) => {
        reset();
        const started = [];
        const middleware = ({ args: [n] }, next) =>
          started.push(n) && (isAsync ? Promise.resolve().then(next) : next());
        const work = async (n, { signal }) => {
          if (plans[n].ending !== 'finish' && !signal.aborted)
            await new Promise((resolve) => signal.addEventListener('abort', resolve));
          return n;
        };
        register(
          `${TAGS} interface I { call(n: number) -> number [Stream] flow(n: number) -> number }`,
          { middleware },
        ).I.setImplementation({
          call: work,
          async *flow(n, call) {
            yield await work(n, call);
          },
        });
        const { I } = open().connect('Test');
        const outcomes = plans.map(async ({ member, ending }, n) => {
          const controller = new AbortController();
          if (ending === 'abort before') controller.abort();
          const result = withOptions(I, { signal: controller.signal })[member](n);
          if (ending === 'abort at once') controller.abort();
          if (ending === 'abort later') void settle().then(() => controller.abort());
          return member === 'call' ? result : (await result.next()).value;
        });
        const ended = await Promise.all(
          outcomes.map((outcome) => outcome.catch(({ code }) => code)),
        );
        await settle();
        expect(ended).toEqual(
          plans.map(({ ending }, n) => (ending === 'finish' ? n : 'CANCELLED')),
        );
        expect(started).toEqual(
          plans.flatMap(({ ending }, n) => (ending === 'abort before' ? [] : [n])),
        );
        expect(
          [...currentHub().server.connections].map(({ account, running }) => [
            account.pending,
            running.size,
          ]),
        ).toEqual([[0, 0]]);
      },
    );
    await fc.assert(property, settings);
  },
);
