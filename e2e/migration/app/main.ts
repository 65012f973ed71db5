// Written for the code generator. Only the files under ipc/ know of eipc.
import fs from 'node:fs';
import path from 'node:path';
import { app, BrowserWindow, protocol } from 'electron';
import { Deck } from './ipc/browser/Player';
import type { IDeckImpl } from './ipc/common/Player';

protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges: { standard: true } }]);

void app.whenReady().then(() => {
  protocol.handle('app', ({ url }) =>
    url.endsWith('.js')
      ? new Response(fs.readFileSync(path.join(app.getAppPath(), 'page.cjs')))
      : new Response('<main></main><script src="page.js"></script>', {
          headers: { 'content-type': 'text/html' },
        }),
  );
  const win = new BrowserWindow({
    webPreferences: { preload: path.join(app.getAppPath(), 'preload.cjs') },
  });
  const implementation: IDeckImpl = {
    async play(slug, volume) {
      dispatcher.updateCurrentStore({ slug, volume });
      Deck.getDispatcher(win.webContents)?.dispatchStarted(slug);
      return true;
    },
    format: () => 'flac',
    getInitialCurrentState: () => null,
  };
  const dispatcher = Deck.for(win.webContents).setImplementation(implementation);
  void win.loadURL('app://player/');
});
