// What every variant of main shares. It requires no package, so that it bundles into any format.
const { serveCart } = require('./cart.cjs');

// Electron's own handler opens a dialog, which would hang the run.
process.on('uncaughtException', (error) => {
  process.stderr.write(`${error.stack}\n`, () => process.exit(1));
});

/** Serves one page, prints what came of it as one line of JSON, and quits. */
exports.runShop = function runShop({ app, BrowserWindow }, { Cart, Debug }, options) {
  const { preload, page, entry = process.env.CART_ENTRY } = options;
  if (entry) Cart.runIn(entry);
  else serveCart({ Cart });
  Debug.setImplementation({ dump: () => 'secrets' });

  app.whenReady().then(async () => {
    const win = new BrowserWindow({ show: false, webPreferences: { preload, sandbox: true } });
    await win.loadFile(page);
    const seen = await win.webContents.executeJavaScript('window.seen');
    const report = JSON.stringify({ isPackaged: app.isPackaged, preload, seen, entry });
    process.stdout.write(`report: ${report}\n`, () => app.quit());
  });
};
