// Needs nothing but its bundles: the schema is text, and the preload is the app's own.
import { runShop } from './shop.cjs';
import path from 'node:path';
import { app, BrowserWindow } from 'electron';
import { registerSchema } from 'eipc/main';
import source from './app.eipc?raw';

runShop({ app, BrowserWindow }, registerSchema({ source }), {
  preload: path.join(__dirname, '../preload/index.cjs'),
  page: 'out/renderer/index.html',
});
