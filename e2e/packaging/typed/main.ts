import { preloadPath } from 'eipc';
import { EipcError, registerSchema, type Middleware } from 'eipc/main';
import 'eipc/preload';
import { openPage } from 'eipc/testing';
import { BrowserWindow } from 'electron';
import type { ICartImpl } from './Shop.eipc.js';

const middleware: Middleware = (call, next) => (call.frame.parent ? undefined : next());
const { Cart } = registerSchema('app.eipc', { middleware });
const win = new BrowserWindow({ webPreferences: { preload: preloadPath } });

const cart: ICartImpl = {
  getInitialCountState: () => 0,
  add(item, { sender }) {
    // @ts-expect-error: the sender is Electron's WebContents
    sender.noSuchMethod();
    if (sender.isLoading()) throw new EipcError('BUSY', 'Try again.');
    return item.toUpperCase();
  },
};
const dispatcher = Cart.for(win.webContents).setImplementation(cart);
dispatcher.updateCountStore(1);
// @ts-expect-error: the count is a number
dispatcher.updateCountStore('one');
// @ts-expect-error: add is missing
Cart.setImplementation({ getInitialCountState: () => 0 });

const page = openPage({ url: 'file:///index.html' }).connect('Shop');
export const reply: Promise<string> = page.Cart.add('tea');
// @ts-expect-error: an item is a string
page.Cart.add(1);
