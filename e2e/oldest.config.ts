// For the oldest supported Electron: only the specs whose outcome hangs most on its version.
import { defineConfig } from '@playwright/test';
import full, { specs, type StageOptions } from './playwright.config.js';

export default defineConfig<StageOptions>({
  ...full,
  metadata: { label: 'Tests on the oldest Electron' },
  projects: [
    {
      name: 'connect',
      testMatch: specs(
        'access',
        'account',
        'app-file',
        'confirm',
        'cost',
        'departure',
        'leaks',
        'lifecycle',
        'limits',
        'order',
        'roles',
        'utility*',
      ),
    },
    { ...full.projects!.find(({ name }) => name === 'utility'), testMatch: specs('order') },
  ],
});
