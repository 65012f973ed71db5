import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { projectRoot } from '../setup/shell.js';
import { execute, node, succeed } from './support/commands.js';
import { test as base } from './support/projects.js';
import { createApp, preloadIn } from './support/shop-app.js';

const test = base.extend({
  /** Has the `electron` package with no binary yet, so that loading it would start a download. */
  app: async ({ scratch, installed }, use) => {
    const app = createApp(scratch, {}, installed);
    const electron = path.join(projectRoot, 'node_modules/electron');
    fs.cpSync(electron, path.join(app, 'node_modules/electron'), {
      recursive: true,
      filter: (file) => !['dist', 'path.txt'].includes(path.relative(electron, file)),
    });
    await use(app);
  },
});

const LOADERS = {
  module: (entry) => `(await import('${entry}'))`,
  commonjs: (entry) => `require('${entry}')`,
};

for (const [format, load] of Object.entries(LOADERS)) {
  const script = (text) => node(`--input-type=${format}`, '--eval', text);

  test.describe(`under plain Node, as ${format}`, () => {
    test('the main entry loads without touching the electron package', async ({ app }) => {
      const { stdout, stderr } = await succeed(
        app,
        script(`
          const [short, main] = [${load('eipc')}, ${load('eipc/main')}];
          console.log(JSON.stringify({
            isOneEntry: short === main,
            preloadPath: main.preloadPath,
            electronFiles: Object.keys(${load('node:module')}._cache).filter((file) =>
              /node_modules.electron/.test(file)),
          }));`),
      );
      expect(stderr).toBe('');
      expect(JSON.parse(stdout)).toEqual({
        isOneEntry: true,
        preloadPath: preloadIn(app),
        electronFiles: [],
      });
    });

    test('registerSchema says where it runs, and how to test', async ({ app }) => {
      const { code, stderr } = await execute(
        app,
        script(`${load('eipc/main')}.registerSchema('app.eipc')`),
      );
      expect(stderr).toMatch(/^Error: .*Electron's main process.*import 'eipc\/testing'/m);
      expect(code).toBe(1);
    });

    test('eipc/testing serves calls and validates them', async ({ app }) => {
      const { stdout } = await succeed(
        app,
        script(`
          const { registerSchema } = ${load('eipc/main')};
          const { openPage } = ${load('eipc/testing')};
          const { connect, EipcError } = ${load('eipc/renderer')};
          registerSchema('app.eipc').Cart.setImplementation({
            add: (item) => 'added ' + item,
            getInitialCountState: () => 0,
          });
          openPage({ url: process.getBuiltinModule('url').pathToFileURL('index.html').href });
          const { Cart } = connect('Shop');
          const refusal = Cart.add('').catch((error) => error instanceof EipcError && error.code);
          Promise.all([Cart.add('tea'), refusal]).then((seen) => console.log(JSON.stringify(seen)));`),
      );
      expect(JSON.parse(stdout)).toEqual(['added tea', 'INVALID_ARGUMENT']);
    });
  });
}
