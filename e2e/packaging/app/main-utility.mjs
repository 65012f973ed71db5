// The same as main-inlined.mjs, with the cart in a utility process that electron-vite bundles.
import { runShop } from './shop.cjs';
import path from 'node:path';
import { app, BrowserWindow } from 'electron';
import { registerSchema } from 'eipc/main';
import source from './app.eipc?raw';
import entry from './cart-entry.mjs?modulePath';

runShop({ app, BrowserWindow }, registerSchema({ source }), {
  preload: path.join(__dirname, '../preload/index.cjs'),
  page: 'out/renderer/index.html',
  entry,
});
