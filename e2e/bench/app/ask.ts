import type { BrowserWindow } from 'electron';
import type { Page } from './page.js';

/** Runs one of the page's functions. A failure names what was asked. */
export async function ask<Name extends keyof Page>(
  { webContents }: BrowserWindow,
  name: Name,
  ...args: Parameters<Page[Name]>
): Promise<Awaited<ReturnType<Page[Name]>>> {
  const call = `page.${name}(...${JSON.stringify(args)})`;
  return webContents.executeJavaScript(call).catch((cause: unknown) => {
    throw new Error(`${call} failed`, { cause });
  });
}
