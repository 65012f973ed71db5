// What a page could say of queued events and roles that its own client never would.
import { open, register, TAGS } from '../../support/app.js';
import { setRoles } from 'eipc/main';
import { expect, test, vi } from 'vitest';
import { currentHub } from '../../../lib/main/hub.js';
import { takeNotice } from '../../../lib/server/notices.js';
import { lateManifests } from '../../../lib/server/welcome.js';
import { wholeBody } from '../../../lib/values/codec.js';
import { HEARD, LISTEN, PAGE_SIDE, PRELOAD_SIDE } from '../../../lib/wire/messages.js';

const { server } = currentHub();

/** One event waits. `forger()` opens a page, whose `sent` spies on what main posts to it. */
function start(tags) {
  register(`${tags} interface I { [Event] [Queued] link(n: number) }`)
    .I.setImplementation({})
    .dispatchLink(1);
  const [route] = server.routes.keys();
  return function forger() {
    const page = open();
    const connection = server.connectionAt(page.webContents);
    const say = (side, type, id, value) =>
      takeNotice(server, connection, side, { type, id, route, ...wholeBody([value]) });
    return { page, say, sent: vi.spyOn(connection.downlink, 'post') };
  };
}

test("a page's scripts cannot listen to an event that is not bridged", () => {
  const { say, sent } = start('[RendererAPI] [Validator=Own]')();
  say(PAGE_SIDE, LISTEN, 1, true);
  expect(sent).not.toHaveBeenCalled();
  say(PRELOAD_SIDE, LISTEN, 1, true);
  expect(sent).toHaveBeenCalledOnce();
});

test('only the listener that was sent an event can confirm it', () => {
  const forger = start(TAGS);
  const [listener, other, next] = [forger(), forger(), forger()];
  listener.say(PRELOAD_SIDE, LISTEN, 1, true);
  other.say(PRELOAD_SIDE, HEARD, 1, 1);
  listener.say(PAGE_SIDE, HEARD, 1, 1);
  listener.say(PRELOAD_SIDE, HEARD, 2, 1);
  for (const count of [0, Infinity, NaN, '1']) listener.say(PRELOAD_SIDE, HEARD, 1, count);
  listener.page.close();
  next.say(PAGE_SIDE, LISTEN, 1, true);
  expect(next.sent).toHaveBeenCalledOnce();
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
