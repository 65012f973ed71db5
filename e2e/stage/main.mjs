// An empty app that tests fill: they register schemas, open pages and run code in them.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';
import electron from 'electron';

const eipc = await import(process.env.STAGE_MAIN ?? 'eipc/main');
const { app, BrowserWindow, protocol } = electron;
const built = (name) => fileURLToPath(new URL(`../../out/stage/${name}.cjs`, import.meta.url));
const PRELOADS = {
  eipc: eipc.preloadPath,
  hostile: built('hostile-preload'),
  own: built('own-preload'),
};

const crashes = [];
process.on('uncaughtException', (error) => crashes.push(error.stack));
process.on('unhandledRejection', (error) => crashes.push(error?.stack ?? String(error)));

const logs = [];
console.warn = console.error = (...args) => logs.push(format(...args));

/**
 * Pages get a strict policy. `?body=` is their HTML, `?csp=` adds to the policy, and `?first=` is
 * code that runs before their bundle.
 */
function serve(address) {
  const { pathname, searchParams } = new URL(address);
  const script = (text) => [text, { 'content-type': 'text/javascript' }];
  const first = searchParams.get('first');
  if (pathname.endsWith('/page.js')) return script(readFileSync(stage.pageScript));
  if (pathname === '/first.js') return script(first);
  if (pathname.startsWith('/stage/')) return script(readFileSync(built(basename(pathname))));
  const head = first ? `<script src="/first.js?${new URLSearchParams({ first })}"></script>` : '';
  const html = `<!doctype html>${head}<script src="/page.js"></script><body>${searchParams.get('body') ?? ''}`;
  const policy = `script-src app: loose: http:; ${searchParams.get('csp') ?? ''}`;
  return [html, { 'content-type': 'text/html', 'content-security-policy': policy }];
}

const server = createServer((request, response) => {
  const [body, headers] = serve(`http://localhost${request.url}`);
  response.writeHead(request.url === '/no-content' ? 204 : 200, headers).end(body);
}).listen(0, '127.0.0.1');

protocol.registerSchemesAsPrivileged([
  { scheme: 'app', privileges: { standard: true, secure: true } },
]);
app.on('window-all-closed', () => {});

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const stage = {
  ...eipc,
  electron,
  require: createRequire(import.meta.url),
  crashes,
  logs,
  pause,
  sandbox: true,
  built,
  pageScript: built(process.env.STAGE_VIA === 'window' ? 'page-via-window' : 'page'),
  web: (host = '127.0.0.1') => `http://${host}:${server.address().port}`,
  /** Registers module `Test`, in which `Own` lets in the main frame of app://main. */
  register: (body, options) =>
    eipc.registerSchema(
      {
        source: `module Test\nvalidator Own = AND(origin is "app://main" is_main_frame is true)\n${body}`,
      },
      options,
    ),
  /** One member of each kind, for pages to attack. `ran` lists what they reached. */
  guardVault(validator = 'Own', rules = '', options = {}) {
    const { Vault } = stage.register(
      `${rules} [RendererAPI] [Validator=${validator}] [ContextBridge] interface Vault {
        unlock() -> string
        [Sync] peek() -> string
        [Store] ledger() -> string
        [Stream] coins() -> string
        [Event] alarm(text: string)
      }`,
      options,
    );
    const ran = [];
    const note = ({ member, url }) => ran.push(`${member} ${url}`) && 'treasure';
    const dispatcher = Vault.setImplementation({
      unlock: note,
      peek: note,
      getInitialLedgerState: note,
      async *coins(call) {
        yield note(call);
      },
    });
    return { Vault, ran, dispatcher };
  },
  preferences: ({ preload = 'eipc', ...rest } = {}) => ({
    preload: PRELOADS[preload] ?? preload,
    sandbox: stage.sandbox,
    backgroundThrottling: false,
    ...rest,
  }),
  create(preferences) {
    const win = new BrowserWindow({ show: false, webPreferences: stage.preferences(preferences) });
    const loadURL = win.loadURL.bind(win);
    // The last load's did-stop-loading would reject the next one, if that had started by then.
    win.loadURL = async (url) => {
      await stage.until(() => !win.webContents.isLoading());
      await loadURL(url);
      await stage.until(() => !win.webContents.isLoading());
    };
    return win;
  },
  async open(url = 'app://main/', preferences = {}) {
    const win = stage.create(preferences);
    await win.loadURL(url);
    return win;
  },
  /** Runs a function in a window, a webContents or a frame. It gets the page's kit, then `args`. */
  run: (target, action, ...args) =>
    (target.webContents ?? target).executeJavaScript(
      `(async () => (${action})(window.kit, ...${JSON.stringify(args)}))().catch((error) => { throw new Error(error?.stack ?? error) })`,
    ),
  async until(condition) {
    while (!(await condition())) await pause(5);
  },
  /** For a test of many cases, which should name the one that hangs rather than time out. */
  orHung: (work) => Promise.race([work, pause(20_000).then(() => 'hung')]),
  once: (emitter, event) =>
    new Promise((resolve) => emitter.once(event, (...args) => resolve(args))),
  /** Electron 41.1 aborts if a page loads inside `render-process-gone`, as it would after `await`. */
  leaveCrashEvent: () => pause(0),
  outcome: (act) =>
    Promise.resolve()
      .then(act)
      .catch(({ code, message, name, data }) => ({ code, message, name, data })),
};

globalThis.stageReady = app.whenReady().then(() => {
  for (const scheme of ['app', 'loose']) {
    protocol.handle(scheme, ({ url }) => {
      const [body, headers] = serve(url);
      return new Response(body, { headers });
    });
  }
  return stage;
});
