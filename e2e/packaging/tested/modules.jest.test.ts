import { connect, withOptions } from 'eipc/renderer';
import schema from './app.eipc';
import { book } from './fakes';
import { current, startAppForEachTest } from './setting';

const { Books, Scanner } = connect('Library');

startAppForEachTest();

test('a schema can be imported', () => {
  expect(schema).toEqual({
    filename: 'app.eipc',
    source: expect.stringContaining('module Library'),
  });
});

test('legacy fake timers stop timeouts, but no message', async () => {
  jest.useFakeTimers({ legacyFakeTimers: true });
  const waiting = withOptions(Books, { timeout: 60_000 }).wait();
  expect(await Books.save(book('Emma'))).toStrictEqual(book('Emma'));
  jest.advanceTimersByTime(60_000);
  await expect(waiting).rejects.toMatchObject({ code: 'TIMEOUT' });
});

test("runIn loads a TypeScript entry through Jest's transform, at each start", async () => {
  for (let start = 0; start < 2; start++) {
    const process = current.api.Scanner.runIn('typed-scanner.ts');
    current.page.navigate('app://main/');
    expect([...(await Scanner.scan(new Uint8Array([1, 2])))]).toEqual([2, 1]);
    process.dispose();
  }
});

test('after resetModules, the app registers again and starts afresh', async () => {
  for (const title of ['Emma', 'Kim']) {
    jest.resetModules();
    const { openPage } = await import('eipc/testing');
    current.api = (await import('eipc/main')).registerSchema('app.eipc');
    (await import('./fakes')).serveBooks(current.api);
    openPage({ url: 'app://main/' });
    const { Books } = (await import('eipc/renderer')).connect('Library');
    await Books.save(book(title));
    expect(await Books.titles.getState()).toEqual([title]);
  }
});
