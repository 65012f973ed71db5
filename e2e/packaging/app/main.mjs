import { runShop } from './shop.cjs';
import { app, BrowserWindow } from 'electron';
import { preloadPath, registerSchema } from 'eipc';

runShop({ app, BrowserWindow }, registerSchema('app.eipc'), {
  preload: preloadPath,
  page: 'out/renderer/index.html',
});
