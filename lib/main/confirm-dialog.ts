import type * as Electron from 'electron';
import type { Dialog, DialogAnswer } from '../server/index.js';

const BUTTONS = ['No', 'Yes'];
const [NO, YES] = [0, 1];

/** On macOS, a dialog with no window blocks main and cannot be closed, and a hidden window's is not seen. */
function parentFor(
  { BaseWindow, BrowserWindow }: typeof Electron,
  sender: Electron.WebContents,
): Electron.BaseWindow | undefined {
  const candidates = [
    BrowserWindow.fromWebContents(sender),
    BaseWindow.getFocusedWindow(),
    ...BaseWindow.getAllWindows(),
  ];
  return candidates.find((window) => window?.isVisible()) ?? undefined;
}

export async function showConfirmDialog(
  electron: typeof Electron,
  { question, detail, offersSilence, sender, signal }: Dialog,
): Promise<DialogAnswer> {
  // Electron never stops listening to a signal, and the call's own can abort long after the answer.
  const closer = new AbortController();
  const close = (): void => closer.abort();
  const options: Electron.MessageBoxOptions = {
    type: 'warning',
    message: question,
    detail,
    buttons: BUTTONS,
    defaultId: NO,
    cancelId: NO,
    noLink: true,
    signal: closer.signal,
    ...(offersSilence && { checkboxLabel: 'Refuse all further requests from this page' }),
  };
  const parent = parentFor(electron, sender as Electron.WebContents);
  signal.addEventListener('abort', close);
  try {
    const { response, checkboxChecked } = await (parent
      ? electron.dialog.showMessageBox(parent, options)
      : electron.dialog.showMessageBox(options));
    return { isAllowed: response === YES, silences: checkboxChecked };
  } finally {
    signal.removeEventListener('abort', close);
  }
}
