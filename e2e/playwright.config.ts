import { defineConfig } from '@playwright/test';

export type StageOptions = { via: string; extraFlags: string[] };

export const specs = (...names: string[]): string[] => names.map((name) => `specs/${name}.spec.ts`);

export default defineConfig<StageOptions>({
  metadata: { label: 'Electron tests' },
  outputDir: '../test-results',
  globalSetup: './stage/build.ts',
  forbidOnly: true,
  workers: 2,
  // Electron's windows can stall on a shared machine. A test that needs this is named, to be mended.
  retries: process.env.CI ? 1 : 0,
  timeout: 120_000,
  reporter: [['list'], ['./retry-reporter.ts']],
  projects: [
    { name: 'connect', testMatch: '**/*.spec.ts' },
    {
      name: 'window',
      use: { via: 'window' },
      testMatch: specs(
        'cancellation',
        'confirm',
        'keyed-stores',
        'language',
        'lifecycle',
        'main-api',
        'middleware',
        'order',
        'queued',
        'resources',
        'roles',
        'settling',
        'stores',
        'streams',
        'targets',
        'values',
      ),
      // For what the manual promises of `connect` alone, and for tests that forge its packets.
      grepInvert: /@connect/,
    },
    {
      name: 'utility',
      use: { via: 'utility' },
      testMatch: specs('cancellation', 'keyed-stores', 'order', 'stores', 'streams', 'values'),
      // For tests that look at objects which only main has.
      grepInvert: /@main/,
    },
    {
      // The default from Electron 42: every navigation gives the frame a new host.
      name: 'render-document',
      use: { extraFlags: ['--enable-features=RenderDocument:level/all-frames'] },
      testMatch: specs('access', 'app-file', 'departure', 'leaks', 'lifecycle', 'queued', 'roles'),
    },
  ],
});
