// One cold start of an app with a large schema. eipc is loaded from its package, not bundled.
import fs from 'node:fs';
import { app, BrowserWindow, protocol } from 'electron';
import { liveHeapBytes } from './heap.js';

export interface StartUp {
  importMs: number;
  registerMs: number;
  firstPageMs: number;
  heapBytes: number;
}

const heapBefore = process.memoryUsage().heapUsed;
const start = performance.now();
// eslint-disable-next-line @typescript-eslint/no-require-imports -- the import itself is timed
const { registerSchema, preloadPath } = require('eipc/main') as typeof import('eipc/main');
const imported = performance.now();
registerSchema(process.env.BENCH_SCHEMA!);
const registered = performance.now();

protocol.registerSchemesAsPrivileged([
  { scheme: 'app', privileges: { standard: true, secure: true } },
]);
void app.whenReady().then(async () => {
  protocol.handle(
    'app',
    () => new Response('<h1>Hello</h1>', { headers: { 'content-type': 'text/html' } }),
  );
  const win = new BrowserWindow({ webPreferences: { preload: preloadPath } });
  await win.loadURL('app://bench/');
  const firstPageMs = Date.now() - Number(process.env.BENCH_SPAWNED_AT);
  const isExposed: boolean = await win.webContents.executeJavaScript(
    '"Service0" in (window.Large ?? {})',
  );
  const heapBytes = liveHeapBytes() - heapBefore;
  const result: StartUp = {
    importMs: imported - start,
    registerMs: registered - imported,
    firstPageMs,
    heapBytes,
  };
  fs.writeFileSync(process.env.BENCH_OUT!, JSON.stringify(result));
  app.exit(isExposed ? 0 : 1);
});
