// How a frozen page gets its packets.
import { register, TAGS } from '../../support/app.js';
import { expect, test } from 'vitest';
import { FETCH, PAGE_SIDE } from '../../../lib/wire/messages.js';
import { accountOf, rawPage } from '../../support/raw-page.js';
import { settle } from '../../support/utility.js';

function start() {
  const { I } = register(`${TAGS} interface I { [Event] told(text: string) }`);
  const raw = rawPage();
  const fetch = (isFrozen = true) => raw.invoke([0, 0, FETCH, 0, 0, 1, isFrozen]);
  return { raw, fetch, tell: I.setImplementation({}).dispatchTold };
}

const textsIn = ({ missed }) => missed?.map(({ packet }) => packet.at(-1));

test('a fetch gets what was under way, and each packet once however often it asks', async () => {
  const { fetch, tell } = start();
  tell('before');
  expect(textsIn(await fetch())).toEqual(['before']);
  const next = fetch();
  await settle();
  tell('after');
  expect((await next).missed).toMatchObject([{ side: PAGE_SIDE }]);
  expect(textsIn(await next)).toEqual(['after']);
});

test('only one fetch waits, and none outlasts its page', async () => {
  const { raw, fetch, tell } = start();
  const [first, second] = [fetch(), fetch()];
  expect(textsIn(await first)).toBeUndefined();
  raw.page.navigate('app://main/');
  tell('for the next page');
  expect(textsIn(await second)).toBeUndefined();
  expect(textsIn(await fetch())).toBeUndefined();
});

test('large packets are kept for a page only while it is frozen', async () => {
  const { raw, fetch, tell } = start();
  const large = 'x'.repeat(5e6);
  const account = accountOf(raw.page);
  const costOfTelling = () => {
    const before = account.heldBytes;
    tell(large);
    return account.heldBytes - before;
  };
  const usual = costOfTelling();
  const fetched = fetch();
  expect(costOfTelling()).toBe(2 * usual);
  expect(textsIn(await fetched)).toHaveLength(1);
  await fetch(false);
  expect(costOfTelling()).toBe(0);
});
