// Main's half of a test that runs in driven.mjs: it does there whatever only main can do.
const path = require('node:path');

const ENTRY = path.join(__dirname, 'driven.mjs');
const source = `module Stage
  validator Nobody = AND(origin is "app://nobody")
  [RendererAPI] [Validator=Nobody] interface Driver {
    [Stream] run(source: string, args: unknown, userData: string) -> unknown
    answer(id: number, outcome: unknown)
  }`;

let methods;
let api;

exports.drive = async function drive(stage, action, args) {
  const { app, BrowserWindow } = stage.electron;
  methods ??= stage.registerSchema({ source }).Driver.runIn(ENTRY).methods;
  const services = {
    register: (body, options) => void (api = stage.register(body, options)),
    runIn: (name) => void api[name].runIn(ENTRY),
    async open(...args) {
      const { id, webContents } = await stage.open(...args);
      return { id, pid: webContents.getOSProcessId() };
    },
    run: (id, ...args) => stage.run(BrowserWindow.fromId(id), ...args),
    window: (id, method) => BrowserWindow.fromId(id)[method](),
  };
  for await (const request of methods.run(action, args, app.getPath('userData'))) {
    if ('result' in request) return request.result;
    void Promise.resolve()
      .then(() => services[request.name](...request.args))
      .then(
        (value) => methods.answer(request.id, { value }),
        ({ stack }) => methods.answer(request.id, { stack }),
      );
  }
};
