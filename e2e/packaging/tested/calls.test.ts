import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { registerSchema, unregisterSchema } from 'eipc/main';
import { connect, EipcError, isError, isExposed, withOptions } from 'eipc/renderer';
import { openPage } from 'eipc/testing';
import { book } from './fakes';
import { current, runner, startAppForEachTest } from './setting';

const { Books, Reader, Scanner } = connect('Library');
const bytes = (...values) => new Uint8Array(values);
const failureOf = (promise) => promise.catch((error) => error);

startAppForEachTest();

async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

describe.each(['real', 'fake'])('with %s timers', (timers) => {
  beforeEach(() => void (timers === 'fake' && runner.useFakeTimers()));

  test("both ends get bytes, dates and arrays of the test's own realm", async () => {
    const event = new Promise((resolve) => Books.onSaved(resolve));
    const copies = [await Books.save(book('Emma')), await event, current.seen.books[0]];
    for (const copy of copies) {
      expect(copy).toStrictEqual(book('Emma'));
      expect(copy.cover).toBeInstanceOf(Uint8Array);
      expect(copy.cover.buffer).toBeInstanceOf(ArrayBuffer);
      expect(copy.added).toBeInstanceOf(Date);
      expect(copy.tags).toBeInstanceOf(Array);
    }
  });

  test("Node's own bytes cross, by every way", async () => {
    const file = fs.readFileSync('index.html');
    const fromPreload = current.page.connectFromPreload('Library').Books;
    for (const cover of [file, file.subarray(1, 3), Buffer.from('abc')]) {
      const expected = bytes(...cover);
      expect((await Books.save({ ...book('A'), cover })).cover).toStrictEqual(expected);
      expect((await fromPreload.save({ ...book('A'), cover })).cover).toStrictEqual(expected);
      expect(await Books.echo(cover)).toStrictEqual(expected);
      expect(Books.reverse(cover)).toStrictEqual(expected.reverse());
    }
  });

  test('unknown values keep their classes', async () => {
    const values = [{ a: [1] }, new Map([[1, {}]]), new Set([1]), new Date(1), /a/g];
    for (const value of [...values, new Float32Array(1), new ArrayBuffer(1), new TypeError('a')]) {
      const copy = await Books.echo(value);
      expect(copy).toEqual(value);
      expect(copy).toBeInstanceOf(value.constructor);
    }
  });

  test('errors can be told apart', async () => {
    const missing = await failureOf(Books.find('Emma'));
    expect([missing instanceof EipcError, isError(missing, 'Missing')]).toEqual([true, true]);
    expect(missing.data).toStrictEqual({ title: 'Emma' });
    const crash = await failureOf(Books.crash());
    expect(crash).toBeInstanceOf(Error);
    expect(crash).toMatchObject({ name: 'RangeError', message: 'Out of shelves' });
    for (const refused of [() => Books.save(book('')), () => Books.echo(() => {})])
      expect((await failureOf(refused())).code).toBe('INVALID_ARGUMENT');
  });

  test('stores, long streams, bursts and questions to the page', async () => {
    expect(Books.titles.getStateSync()).toStrictEqual([]);
    const changed = new Promise((resolve) => Books.titles.onStateChange(resolve));
    await Books.save(book('Emma'));
    expect(await changed).toStrictEqual(['Emma']);
    const pages = await collect(Books.pages(600));
    expect([pages.length, pages[599]]).toStrictEqual([600, bytes(599 % 256)]);
    expect(await Promise.all(pages.map((page) => Books.echo(page)))).toStrictEqual(pages);
    Reader.setImplementation({ selection: () => bytes(7) });
    const { selection } = current.api.Reader.for(current.page.webContents);
    expect(await selection()).toStrictEqual(bytes(7));
  });

  test('cancelling and closing abort signals, those of finished calls too', async () => {
    const controller = new AbortController();
    const waiting = failureOf(withOptions(Books, { signal: controller.signal }).wait());
    await Books.watch();
    controller.abort();
    expect((await waiting).code).toBe('CANCELLED');
    await Books.echo(1);
    current.page.close();
    expect(current.seen.aborts).toEqual(['CANCELLED', 'GONE']);
    expect(console.warn).not.toHaveBeenCalled();
  });

  test('runIn loads its entry', async () => {
    current.api.Scanner.runIn(runner.requireActual ? 'scanner.cjs' : 'scanner.mjs');
    expect(await Scanner.scan(bytes(1, 2))).toStrictEqual(bytes(2, 1));
    expect(console.warn).not.toHaveBeenCalled();
  });
});

test('a timeout follows the fake clock', async () => {
  runner.useFakeTimers();
  const waiting = failureOf(withOptions(Books, { timeout: 60_000 }).wait());
  runner.advanceTimersByTime(60_000);
  expect((await waiting).code).toBe('TIMEOUT');
});

test('the production branch guards the pages', () => {
  for (const options of [
    { url: 'http://localhost/' },
    { url: 'app://main/', parent: current.page },
  ])
    expect(isExposed(openPage(options).connect('Library').Books)).toBe(false);
});

test("a schema loads by Node's URL and by the global one", () => {
  for (const url of [pathToFileURL('app.eipc'), new URL(pathToFileURL('app.eipc').href)]) {
    unregisterSchema(current.api);
    current.api = registerSchema(url);
    expect(Object.keys(current.api)).toEqual(['Books', 'Scanner', 'Reader']);
  }
});
