// What the server asks of the process that can show a dialog.

export interface Dialog {
  question: string;
  /** The arguments, as plain text. */
  detail: string;
  /** Whether the user is offered to hear no more from this page. */
  offersSilence: boolean;
  /** The window of the page that calls. */
  sender: object;
  /** Closes the dialog. */
  signal: AbortSignal;
}

export interface DialogAnswer {
  isAllowed: boolean;
  silences: boolean;
}

/** Undefined where there is no screen to show it on. */
export type ShowDialog = (dialog: Dialog) => Promise<DialogAnswer> | undefined;
