import { defineConfig } from '@playwright/test';

const specs = (...names: string[]): string[] => names.map((name) => `specs/${name}.spec.ts`);

export default defineConfig<{ via: string; extraFlags: string[] }>({
  outputDir: '../test-results',
  globalSetup: './stage/build.ts',
  forbidOnly: true,
  workers: 2,
  // Electron's windows can stall on a shared machine. The report still names a test that needed this.
  retries: process.env.CI ? 1 : 0,
  timeout: 120_000,
  reporter: 'list',
  projects: [
    { name: 'connect', testMatch: '**/*.spec.ts' },
    {
      name: 'window',
      use: { via: 'window' },
      testMatch: specs(
        'cancellation',
        'language',
        'lifecycle',
        'main-api',
        'middleware',
        'order',
        'queued',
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
      testMatch: specs('cancellation', 'order', 'stores', 'streams', 'values'),
      // For tests that look at objects which only main has.
      grepInvert: /@main/,
    },
    {
      // The default from Electron 42: every navigation gives the frame a new host.
      name: 'render-document',
      use: { extraFlags: ['--enable-features=RenderDocument:level/all-frames'] },
      testMatch: specs('access', 'departure', 'leaks', 'lifecycle', 'queued', 'roles'),
    },
  ],
});
