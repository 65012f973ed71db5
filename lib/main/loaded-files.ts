import type * as Electron from 'electron';
import { keepListening } from '../wire/keep-listening.js';
import type { Host } from './host.js';

/**
 * Notes the file that each frame loads. A frame's URL cannot tell: a `file:` page may give itself
 * any path with `pushState`, and do so before a slow preload has said hello.
 */
export function watchLoadedFiles(electron: typeof Electron): Host['loadedFileOf'] {
  const files = new WeakMap<object, string>();
  const watch = (contents: Electron.WebContents): void => {
    // Were this lost to an app's clean-up, a frame's next file would pass for its last.
    keepListening(contents, {
      'did-frame-navigate': (...args: unknown[]) => {
        const url = args[1] as string;
        const frame = electron.webFrameMain.fromId(...(args.slice(-2) as [number, number]));
        if (!frame) return;
        if (url.startsWith('file:')) files.set(frame, url.replace(/[?#].*/s, ''));
        else files.delete(frame);
      },
    });
  };
  keepListening(electron.app, {
    'web-contents-created': (_event: unknown, contents: Electron.WebContents) => watch(contents),
  });
  if (electron.app.isReady()) electron.webContents.getAllWebContents().forEach(watch);
  return (frame) => files.get(frame);
}
