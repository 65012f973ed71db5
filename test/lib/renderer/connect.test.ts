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

test("another release's link is passed over for window[module], which gains options", async () => {
  vi.stubGlobal('__eipc', { protocol: 1 });
  const slow = vi.fn(() => new Promise(() => {}));
  vi.stubGlobal('App', { Notes: { count: async () => 3, slow } });
  const { Notes } = connect('App');
  expect(await withOptions(Notes, { timeout: 5000 }).count()).toBe(3);
  await expect(withOptions(Notes, { timeout: 0 }).slow()).rejects.toMatchObject({
    code: 'TIMEOUT',
  });
  expect(() => withOptions(Notes, { signal: AbortSignal.abort() }).slow()).toThrow('cancelled');
  expect(slow).toHaveBeenCalledOnce();
});

test("absent: 'undefined' holds with no preload, and in an app of another release", () => {
  const options = { absent: 'undefined', legacyAliases: { Notes: 'OldNotes' } };
  const { Notes: missing } = connect('App', options);
  expect([missing, isExposed(missing)]).toEqual([undefined, false]);
  vi.stubGlobal('App', { OldNotes: { count: () => 3 } });
  const { Notes, Other } = connect('App', options);
  expect([Notes.count(), Other]).toEqual([3, undefined]);
});

test.each([null, true, 'throw', 'Undefined'])('absent: %j says what to write', (absent) => {
  expect(() => connect('App', { absent })).toThrow("connect takes { absent: 'undefined' }");
});
