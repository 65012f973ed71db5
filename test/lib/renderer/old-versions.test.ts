import { expect, onTestFinished, test, vi } from 'vitest';

vi.mock('react', () => ({
  version: '17.0.2',
  useMemo() {},
  useRef() {},
  useSyncExternalStore: undefined,
}));
vi.mock('vue', () => ({
  version: '2.6.14',
  computed: undefined,
  watch: undefined,
  shallowRef: undefined,
  watchSyncEffect: undefined,
}));

test.each([
  ['react', 'needs React 18 or later, and this is 17.0.2'],
  ['vue', 'needs Vue 3.3 or later, and this is 2.6.14'],
])('eipc/%s says what is too old where it is used', async (entry, message) => {
  const { useStore } = await import(`../../../lib/${entry}/index.ts`);
  expect(() => useStore(undefined)).toThrow(message);
});

test('so does main, on an Electron that is too old', async () => {
  process.versions.electron = '28.3.3';
  onTestFinished(() => void delete process.versions.electron);
  const { registerSchema } = await import('eipc/main');
  expect(() => registerSchema('app.eipc')).toThrow(
    'needs Electron 33 or later, and this is 28.3.3',
  );
});
