// What the benchmark's apps share: their pages, and how they hand back a result.
import fs from 'node:fs';
import path from 'node:path';
import { app, BrowserWindow, protocol, type WebContents } from 'electron';

export const PAGE_URL = 'app://bench/';

export const builtFile = (name: string): string => path.join(app.getAppPath(), name);

/** `script` is the page's bundle, or chooses one by its URL. */
export function servePage(script: string | ((url: string) => string)): void {
  const sourceAt = (url: string): Buffer<ArrayBuffer> =>
    fs.readFileSync(builtFile(typeof script === 'string' ? script : script(url)));
  const pageHeaders = {
    'content-type': 'text/html',
    'content-security-policy': "default-src 'self'",
    // Cross-origin isolation makes the page's clock fine enough to time one call.
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  };
  protocol.handle('app', ({ url }) =>
    url.endsWith('.js')
      ? new Response(sourceAt(url), { headers: { 'content-type': 'text/javascript' } })
      : new Response('<script src="page.js"></script>', { headers: pageHeaders }),
  );
}

export async function openPage(): Promise<WebContents> {
  const { webContents } = new BrowserWindow({
    show: false,
    webPreferences: {
      preload: builtFile('preload.cjs'),
      sandbox: true,
      backgroundThrottling: false,
    },
  });
  await webContents.loadURL(PAGE_URL);
  return webContents;
}

function fail(error: unknown): void {
  console.error(error);
  app.exit(1);
}

/** Writes what `run` gives to the file named by BENCH_OUT, and quits. */
export function runAndQuit(run: () => Promise<unknown>): void {
  process.on('uncaughtException', fail);
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true } },
  ]);
  app
    .whenReady()
    .then(run)
    .then((result) => fs.writeFileSync(process.env.BENCH_OUT!, JSON.stringify(result)))
    .then(() => app.exit(0), fail);
}
