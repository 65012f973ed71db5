import { EipcError, connect, isExposed, withOptions } from 'eipc/renderer';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.unstubAllGlobals());

test('an absent interface can be held, awaited and asked about, and fails when used', async () => {
  const { Notes } = await connect('App');
  expect(isExposed(await Notes)).toBe(false);
  expect(() => withOptions(Notes, { timeout: 1 }).save()).toThrow(EipcError);
  expect(() => Notes.onSaved(() => {})).toThrow(
    /^Notes\.onSaved is not exposed.*webPreferences\.preload/,
  );
  await expect(Notes.all.getState()).rejects.toMatchObject({ code: 'NOT_EXPOSED' });
});

test("an app shell built with the generator is used as it is, by an interface's old name too", () => {
  vi.stubGlobal('App', { OldNotes: { count: () => 3 } });
  const { Notes, OldNotes, Other } = connect('App', {
    legacyAliases: { Notes: ['Older', 'OldNotes'] },
  });
  expect([Notes.count(), OldNotes.count(), isExposed(Other)]).toEqual([3, 3, false]);
});

test('withOptions says what it takes', () => {
  expect(() => withOptions({}, {})).toThrow('an interface from connect()');
  expect(() => withOptions(connect('App').Notes, { signal: new AbortController() })).toThrow(
    'signal: AbortSignal',
  );
});

test('a subclass of EipcError is an EipcError, but not the other way round', () => {
  class Special extends EipcError {}
  expect([
    new Special('A', '') instanceof EipcError,
    new Special('A', '') instanceof Special,
    new EipcError('A', '') instanceof Special,
  ]).toEqual([true, true, false]);
});

test('a preload of another version is named as the cause', () => {
  vi.stubGlobal('__eipc', { protocol: 0 });
  expect(() => connect('App').Notes.save()).toThrow('different versions of eipc');
  delete globalThis[Symbol.for('eipc.connector.1')];
});
