// Follows the page through the states in which its ports and its microtasks stop.
import { ASK_EVENT } from '../wire/link.js';

export interface LifecycleListener {
  /** The page's last events have begun. */
  onLeaving(): void;
  onFrozen(isFrozen: boolean): void;
  /** A page has loaded into the window of a frame's first, empty document. No preload runs for it. */
  onNewDocument(): void;
  /** The page has dispatched `ASK_EVENT`. */
  onAsked(): void;
}

export function followLifecycle(
  frameProcess: NodeJS.EventEmitter,
  listener: LifecycleListener,
): void {
  const byEvent: Record<string, (event: Event) => void> = {
    pagehide: ({ isTrusted }) => isTrusted && listener.onLeaving(),
    freeze: () => listener.onFrozen(true),
    resume: () => listener.onFrozen(false),
    [ASK_EVENT]: listener.onAsked,
  };
  // document.open() removes every listener, but no observer.
  const observer = new MutationObserver(listen);
  function listen(): void {
    for (const [type, handle] of Object.entries(byEvent)) addEventListener(type, handle, true);
    observer.observe(document, { childList: true });
  }
  listen();
  let known = document;
  // Electron emits this before a document's first script.
  frameProcess.on('document-start', () => {
    const isNew = document !== known;
    // Chromium learns of `pagehide` from a window's first listener, and forgets it with the document.
    // It would then close the page without that event, even for the page's own listeners.
    if (isNew) removeEventListener('pagehide', byEvent.pagehide!, true);
    listen();
    if (!isNew) return;
    known = document;
    listener.onNewDocument();
  });
}
