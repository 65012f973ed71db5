import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { schemaText } from '../../types-gen/init/starter.js';
import { expect, launch, test } from '../stage/fixture.js';

/** An app laid out as electron-vite builds it, with a page of someone else's beside it. */
function writeApp() {
  const root = test.info().outputPath();
  const files = {
    'my app/package.json': '{ "name": "app", "main": "./out/main/index.mjs" }',
    'my app/out/main/index.mjs': `import { app, BrowserWindow } from 'electron';
      import { preloadPath, registerSchema } from '${import.meta.resolve('eipc/main')}';
      const { Greeter } = registerSchema({ source: ${JSON.stringify(schemaText(undefined))} });
      Greeter.setImplementation({ greet: () => 'greeted' });
      app.on('window-all-closed', () => {});
      globalThis.opened = app.whenReady().then(() => (preload = preloadPath) =>
        new BrowserWindow({ show: false, webPreferences: { preload, sandbox: preload === preloadPath } }));`,
    // It says hello only when its page asks, as a preload that loads eipc late does.
    'my app/late.cjs': `require('electron').contextBridge.exposeInMainWorld('sayHello', () =>
      void require(${JSON.stringify(createRequire(import.meta.url).resolve('eipc/preload'))}));`,
    'my app/out/renderer/index.html': '<!doctype html>',
    'my app2/index.html': '<!doctype html>',
  };
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  const urlOf = (name) => pathToFileURL(path.join(root, name)).href;
  return {
    root,
    own: urlOf('my app/out/renderer/index.html'),
    foreign: urlOf('my app2/index.html'),
  };
}

for (const entry of ['my app', 'my app/out/main/index.mjs']) {
  test(`started with "${entry}", the starter admits its own file alone, whatever pushState says`, async ({
    extraFlags,
  }) => {
    const { root, own, foreign } = writeApp();
    const flags = [`--user-data-dir=${path.join(root, 'profile')}`, ...extraFlags];
    const app = await launch(path.join(root, entry), { flags });
    try {
      const seen = await app.evaluate(
        async (_, { own, foreign, late }) => {
          const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
          while (!globalThis.opened) await pause();
          const open = await globalThis.opened;
          const visit = async ({ webContents }, url, disguise) => {
            await webContents.loadURL(url);
            while (webContents.isLoading()) await pause();
            if (disguise) {
              await webContents.executeJavaScript(
                `history.pushState(null, '', ${JSON.stringify(disguise)})`,
              );
              while (webContents.getURL() !== disguise) await pause();
            }
            await webContents.executeJavaScript('window.sayHello?.()');
            return webContents.executeJavaScript(`window.MyApp?.Greeter.greet('') ?? 'withheld'`);
          };
          const [win, slow] = [open(), open(late)];
          return {
            own: await visit(win, `${own}?a#/b`),
            foreign: await visit(win, foreign),
            ownAfterPush: await visit(win, own, foreign),
            foreignAfterPush: await visit(win, foreign, own),
            ownWithLateHello: await visit(slow, own, foreign),
            foreignWithLateHello: await visit(slow, foreign, own),
            foreignAfterCleanUp: await visit(win, own).then(() => {
              win.webContents.removeAllListeners('did-frame-navigate');
              return visit(win, foreign);
            }),
          };
        },
        { own, foreign, late: path.join(root, 'my app/late.cjs') },
      );
      expect(seen).toEqual({
        own: 'greeted',
        foreign: 'withheld',
        ownAfterPush: 'greeted',
        foreignAfterPush: 'withheld',
        ownWithLateHello: 'greeted',
        foreignWithLateHello: 'withheld',
        foreignAfterCleanUp: 'withheld',
      });
    } finally {
      await app.close();
    }
  });
}
