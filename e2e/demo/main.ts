import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { preloadPath, withOptions } from 'eipc/main';
import { app, BrowserWindow, protocol, shell } from 'electron';
import { Editor, serveNotes } from './notes.js';

/** The user may take a while to answer. */
const CLOSE_TIMEOUT_MS = 10 * 60_000;

/** A fixed list, so that no URL can name another file. */
const FILES = new Map([
  ['app://notes/', ['index.html', 'text/html']],
  ['app://notes/index.js', ['index.js', 'text/javascript']],
  ['app://notes/style.css', ['style.css', 'text/css']],
  ['app://foreign/', ['foreign.html', 'text/html']],
  ['app://foreign/foreign.js', ['foreign.js', 'text/javascript']],
  ['app://foreign/style.css', ['style.css', 'text/css']],
]);

async function serveFile({ url }: Request): Promise<Response> {
  const [name, type] = FILES.get(url) ?? [];
  if (!name || !type) return new Response('Not found', { status: 404 });
  const headers = {
    'content-type': type,
    'content-security-policy': "default-src 'self'; frame-src app://foreign",
  };
  return new Response(await readFile(path.join(app.getAppPath(), 'page', name)), { headers });
}

async function askThenClose(win: BrowserWindow): Promise<void> {
  const editor = withOptions(Editor.for(win.webContents), { timeout: CLOSE_TIMEOUT_MS });
  // A page that cannot answer must not keep its window open.
  if ((await editor.mayClose().catch(() => true)) && !win.isDestroyed()) win.destroy();
}

async function openWindow(x: number): Promise<BrowserWindow> {
  const win = new BrowserWindow({
    x,
    y: 60,
    width: 760,
    height: 600,
    autoHideMenuBar: true,
    // Iframes get the preload too, only so that the foreign one can show that it gains nothing.
    webPreferences: { preload: preloadPath, sandbox: true, nodeIntegrationInSubFrames: true },
  });
  win.on('close', (event) => {
    event.preventDefault();
    void askThenClose(win);
  });
  await win.loadURL('app://notes/');
  return win;
}

protocol.registerSchemesAsPrivileged([
  { scheme: 'app', privileges: { standard: true, secure: true } },
]);

serveNotes({
  folder: path.join(app.getPath('userData'), 'eipc-demo-notes'),
  samples: [
    {
      title: 'Welcome',
      body: 'Both windows show one store.\nSave here and watch the other, or drop a file on the note.\n\nThe schema refuses a title of over 60 characters, and one of these links:\nhttps://example.com/\nfile:///etc/hosts',
    },
    { title: 'Groceries', body: 'Lemons\nOlive oil\nBread for the picnic' },
    { title: 'Saturday', body: 'Picnic by the river, if the weather holds.' },
  ],
  openExternal: (link) => shell.openExternal(link),
});

void app.whenReady().then(async () => {
  protocol.handle('app', serveFile);
  await openWindow(20);
  await openWindow(800);
});
