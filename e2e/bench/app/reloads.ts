// Reloads one window again and again, under each of the schemas in BENCH_SCHEMAS by turns.
import { preloadPath, registerSchema, unregisterSchema } from 'eipc/main';
import { BrowserWindow, type WebContents } from 'electron';
import { PAGE_URL, runAndQuit, servePage } from './shell.js';

export interface Reload {
  loadMs: number;
  firstCallMs: number;
}

const RELOADS_IN_A_TURN = 5;

// The schemas are written when the benchmark runs, so they have no types.
const registerUntyped = registerSchema as unknown as (file: string) => {
  Service0: { setImplementation(methods: object): unknown };
};

const job = (name: string): object[] => [{ id: 1, name, tags: [] }];
const jobs = Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`job${index}`, job]));

async function reload(contents: WebContents): Promise<Reload> {
  const start = performance.now();
  await new Promise<void>((resolve) => {
    contents.once('did-finish-load', () => resolve());
    contents.reload();
  });
  const loadMs = performance.now() - start;
  return { loadMs, firstCallMs: await contents.executeJavaScript('timeFirstCall()') };
}

runAndQuit(async (): Promise<Reload[][]> => {
  const schemas = JSON.parse(process.env.BENCH_SCHEMAS!) as string[];
  servePage('reloads-page.cjs');
  const win = new BrowserWindow({
    show: false,
    webPreferences: { preload: preloadPath, sandbox: true, backgroundThrottling: false },
  });
  await win.loadURL(PAGE_URL);
  const reloads = schemas.map((): Reload[] => []);
  for (let turn = 0; turn < Number(process.env.BENCH_TURNS); turn++) {
    for (const [index, schema] of schemas.entries()) {
      const module = registerUntyped(schema);
      module.Service0.setImplementation(jobs);
      // What main does only once for a schema belongs to start-up.
      await reload(win.webContents);
      for (let count = 0; count < RELOADS_IN_A_TURN; count++)
        reloads[index]!.push(await reload(win.webContents));
      unregisterSchema(module);
    }
  }
  return reloads;
});
