import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '**/*.spec.ts',
  outputDir: '../test-results',
  globalSetup: './stage/build.ts',
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  reporter: 'list',
});
