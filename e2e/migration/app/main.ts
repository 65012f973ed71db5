// Written for the code generator. Only the files under ipc/ know of eipc.
import fs from 'node:fs';
import path from 'node:path';
import { app, BrowserWindow, protocol } from 'electron';
import { createDeck } from './deck.js';
import { Deck, Device, Hidden, Rank, type IDeckDispatcher } from './ipc/browser/Player.js';
import { Lyrics } from './ipc/browser/player.lyrics.js';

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
  const dispatcher: IDeckDispatcher = Deck.for(win.webContents).setImplementation(
    createDeck((track) => {
      dispatcher.updateCurrentStore(track);
      Deck.getDispatcher(win.webContents)?.dispatchStarted(track.slug);
    }),
  );
  Hidden.for(win.webContents).setImplementation({
    get: () => Rank.Owner,
    getInitialRankState: () => Rank.Owner,
  });
  Device.for(win.webContents).setImplementation({ serial: () => 'SN-1' });
  Lyrics.for(win.webContents).setImplementation({ firstLine: () => 'la la' });
  void win.loadURL('app://player/');
});
