// What a page's word about itself changes in main, and from whom it is ignored.
import { open, register, TAGS } from '../../support/app.js';
import { setRoles } from 'eipc/main';
import { expect, test, vi } from 'vitest';
import { lateManifests } from '../../../lib/server/index.js';
import * as wire from '../../../lib/wire/messages.js';
import { about, outcomes, rawPage, server } from '../../support/raw-page.js';
import { codeOf, serving, settle, WAYS } from '../../support/utility.js';

const { HEARD, IMPLEMENT, LISTEN, PAGE_SIDE, PRELOAD_SIDE, START } = wire;
const STAFF = '[RendererAPI] [Validator=Staff] [ContextBridge]';

function queueOne(tags = TAGS) {
  register(`${tags} interface I { [Event] [Queued] link(n: number) }`)
    .I.setImplementation({})
    .dispatchLink(1);
}

const say = (raw, ...message) => raw.notice([0, 0, ...about(...message)]);
const eventsOf = (raw) => raw.heard.flatMap(outcomes);

test("a page's scripts cannot listen to an event that is not bridged", () => {
  queueOne('[RendererAPI] [Validator=Own]');
  const pages = [rawPage(undefined, PAGE_SIDE), rawPage(undefined, PRELOAD_SIDE)];
  for (const raw of pages) say(raw, LISTEN, 1, 'link', true);
  expect(pages.map(eventsOf)).toEqual([[], [1]]);
});

test('only the listener that was sent an event can confirm it', () => {
  queueOne();
  const [listener, other, next] = [rawPage(), rawPage(), rawPage()];
  say(listener, LISTEN, 1, 'link', true);
  say(other, HEARD, 1, 'link', 1);
  say(listener, HEARD, 2, 'link', 1);
  say(listener, HEARD, 1, 'link', 0);
  listener.identity[1] = PRELOAD_SIDE;
  say(listener, HEARD, 1, 'link', 1);
  listener.page.close();
  say(next, LISTEN, 1, 'link', true);
  expect(eventsOf(next)).toEqual([1]);
});

test('a departing page takes no event from the next one', () => {
  queueOne();
  const old = rawPage();
  old.page.navigate('app://main/next');
  say(old, LISTEN, 1, 'link', true);
  const next = rawPage();
  say(next, LISTEN, 1, 'link', true);
  expect([old, next].map(eventsOf)).toEqual([[], [1]]);
});

test('only the side that implements an interface can withdraw', async () => {
  const { Q } = register('[MainAPI] [Validator=Own] [ContextBridge] interface Q { ask() }');
  const raw = rawPage(undefined, PRELOAD_SIDE);
  const tell = (side, does) => {
    raw.identity[1] = side;
    say(raw, IMPLEMENT, 0, 'ask', does);
  };
  tell(PRELOAD_SIDE, true);
  tell(PAGE_SIDE, false);
  void codeOf(Q.for(raw.page.webContents).ask());
  tell(PRELOAD_SIDE, false);
  const second = await codeOf(Q.for(raw.page.webContents).ask());
  expect([raw.heard.length, second]).toEqual([1, 'NO_IMPLEMENTATION']);
});

test.each(WAYS)('only a listener with access starts a process (%s)', async (_, way) => {
  const { runs } = serving({ I: {} });
  const schema = `validator Staff = role is "staff" ${STAFF} interface I { [Event] told() }`;
  register(schema, way).I.runIn('entry');
  say(rawPage(), START, 0, 'told');
  const page = open();
  setRoles(page.webContents, ['staff']);
  const { I } = page.connect('Test');
  setRoles(page.webContents, []);
  I.onTold(vi.fn());
  await settle();
  expect(runs).not.toHaveBeenCalled();
  setRoles(page.webContents, ['staff']);
  await settle();
  expect(runs).toHaveBeenCalledOnce();
});

test('a page that has been replaced loses roles, but gains none that was meant for the next', () => {
  register(`validator A = role is "a" validator B = role is "b"
    ${TAGS} [Validator=A] interface First { get() } ${TAGS} [Validator=B] interface Second { get() }`);
  const page = open();
  const old = server.connectionAt(page.webContents);
  const mayCall = () => server.services.map((service) => old.mayCall(service));
  setRoles(page.webContents, ['a']);
  page.navigate('app://main/next');
  setRoles(page.webContents, ['a', 'b']);
  expect([mayCall(), lateManifests(server, old, PAGE_SIDE)]).toEqual([[true, false], []]);
  setRoles(page.webContents, ['b']);
  expect(mayCall()).toEqual([false, false]);
});
