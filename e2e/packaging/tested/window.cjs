// Shows STORY_URL in a window that is a plain browser, unless HAS_PRELOAD makes it a real app's.
const { app, BrowserWindow } = require('electron');

async function show() {
  const webPreferences = {};
  if (process.env.HAS_PRELOAD) {
    const { preloadPath, registerSchema } = require('eipc/main');
    webPreferences.preload = preloadPath;
    const source =
      'module Library [RendererAPI] [ContextBridge] interface Books { echo(text: string) -> string }';
    registerSchema({ source }).Books.setImplementation({ echo: (text) => `${text} main` });
  }
  const win = new BrowserWindow({ show: false, webPreferences });
  const complaints = [];
  win.webContents.on('console-message', (event, level, text) => {
    if (level >= 2) complaints.push(text);
  });
  await win.loadURL(process.env.STORY_URL);
  const seen = await win.webContents.executeJavaScript('window.seen');
  process.stdout.write(`report: ${JSON.stringify({ seen, complaints })}\n`, () => app.quit());
}

app
  .whenReady()
  .then(show)
  .catch((error) => process.stderr.write(`${error.stack}\n`, () => app.exit(1)));
