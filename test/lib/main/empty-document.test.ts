// The next page in a frame may take over the window, and so the preload, of an empty document.
import { register, TAGS } from '../../support/app.js';
import { expect, test } from 'vitest';
import * as wire from '../../../lib/wire/messages.js';
import { call, outcomes, rawPage, server } from '../../support/raw-page.js';

function navigatedFrom(url) {
  register(`${TAGS} interface I { where() -> string }`).I.setImplementation({
    where: (call) => call.url,
  });
  const raw = rawPage(url);
  const { frame, webContents } = raw.page;
  const connection = server.connectionAt(frame);
  const emit = (event) => webContents.emit(event, {}, true, frame.processId, frame.routingId);
  Object.assign(frame, { url: 'app://main/next', origin: 'app://main' });
  emit('did-frame-navigate');
  return {
    raw,
    emit,
    connection,
    claim: () => raw.ipc.send(wire.DOCUMENT_CHANNEL, raw.identity),
    where: async () => outcomes(await raw.invoke([0, 0, ...call(1, 'where')]))[0],
  };
}

test('it is judged as the empty document until its preload speaks', async () => {
  const { claim, where, emit } = navigatedFrom('about:blank');
  emit('did-navigate-in-page');
  expect(await where()).toBe('DENIED');
  claim();
  emit('did-frame-finish-load');
  expect(await where()).toBe('app://main/next');
});

test('no other page can claim the next one', async () => {
  const { claim, where } = navigatedFrom('app://other/');
  claim();
  expect(await where()).toBe('DENIED');
});

test.each([
  ['says hello', ({ raw }) => raw.ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL)],
  ['has loaded', ({ emit }) => emit('did-frame-finish-load')],
  ['is replaced in its turn', ({ emit }) => emit('did-frame-navigate')],
])('the empty document is gone once the next page %s', async (_, act) => {
  const page = navigatedFrom('about:blank');
  act(page);
  page.claim();
  expect(page.connection.phase).toBe('departing');
  expect(await page.where()).toBe('DENIED');
});
