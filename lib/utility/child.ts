import type { Access } from '../access/access.js';
import { mayHaveAbortListener } from '../node/runtime.js';
import {
  accessKey,
  addModule,
  checkReferences,
  removeModule,
  reportingFaults,
  Server,
  warnOnce,
  type Call,
  type ModuleForChild,
  type ParentPort,
  type Port,
  type Settings,
  type ToChild,
} from '../server/index.js';
import { EipcError } from '../wire/errors.js';
import { isCount, put, type Fields } from '../wire/objects.js';
import { IS_MAIN, Links } from './links.js';

export interface ChildOptions {
  references?: object | undefined;
  maskError?: Settings['maskError'];
}

interface RendererApi {
  setImplementation(implementation: unknown): object;
  getDispatcher(): object | undefined;
}

/** One that goes through main has no verdict for any page. */
const byMainsVerdict = (key: string, isStatic: boolean): Access => ({
  roles: [],
  scopes: [],
  isStatic,
  allows: ({ conditions }) => conditions[key] === true || conditions[IS_MAIN] === true,
  explainDenial: ({ conditions }) => `${conditions[key] ?? 'this process does not serve it'}`,
});

/** Main's `maskError` cannot run here, and moving an interface must not start showing its errors. */
function maskOtherErrors(error: unknown, call: Call): unknown {
  if (error instanceof EipcError) return error;
  warnOnce(maskOtherErrors, 'masked', () => [
    `An error of ${call.interface}.${call.member} was masked, because main has a maskError and this process has none. Pass one to serve().`,
  ]);
  return undefined;
}

/** The server of a utility process. Main sends it the schema and the pages. */
export class Child {
  private readonly server: Server = new Server({
    place: "the utility process's entry",
    hasAbortListener: mayHaveAbortListener,
    checkTarget(label, target) {
      if (!isCount(target)) throw new TypeError(`${label} takes the id of a page: call.pageId.`);
    },
    onPortMessage: (work) => this.onPortMessage(work),
    onCutOff: (page, reason) => this.links.tellOfCutOff(page, reason),
    // This process's own output may lead nowhere.
    traceLog: (line) => this.parent.postMessage({ type: 'trace', line }),
  });
  private readonly links: Links;
  private readonly awaited = new Map<string, (answer: ModuleForChild | string) => void>();

  constructor(
    private readonly parent: ParentPort,
    private readonly onPortMessage: (work: () => void) => void,
  ) {
    this.links = new Links(this.server, parent);
    parent.on('message', ({ data, ports }) =>
      onPortMessage(() => reportingFaults(this.server, () => this.receive(data, ports))),
    );
  }

  async serve(name: string, options: ChildOptions): Promise<Fields> {
    if (this.awaited.has(name))
      throw new Error(
        `Module "${name}" is already served. Call serve once, and export the result.`,
      );
    const answer = await new Promise<ModuleForChild | string>((resolve) => {
      this.awaited.set(name, resolve);
      this.parent.postMessage({ type: 'serve', name });
    });
    if (typeof answer === 'string') {
      this.awaited.delete(name);
      throw new Error(answer);
    }
    const { module, firstRoute } = answer;
    const settings = this.settingsFor(answer, options);
    checkReferences(module, settings.references, `serve("${name}", { references })`);
    this.server.routeCount = firstRoute;
    const { api, enums, services } = addModule(this.server, module, settings, ({ name: each }) =>
      byMainsVerdict(accessKey(name, each), !answer.throughMain.includes(each)),
    );
    this.links.modulesChanged();
    const served: Fields = { ...enums };
    for (const { model } of services.filter(({ model }) => model.implementedIn === 'main')) {
      const own = (api as Fields)[model.name] as RendererApi;
      put(served, model.name, this.reporting(own, accessKey(name, model.name)));
    }
    return served;
  }

  private receive(message: ToChild, ports: Port[]): void {
    if ('link' in message) this.links.receive(message, ports);
    else if (message.type === 'main') this.links.receiveFromMain(message.data);
    else if (message.type === 'module') this.awaited.get(message.module.name)?.(message);
    else if (message.type === 'noModule') this.awaited.get(message.name)?.(message.reason);
    else this.unregister(message.name);
  }

  private unregister(name: string): void {
    const module = this.server.modules.get(name);
    if (module) removeModule(this.server, module);
    this.links.modulesChanged();
  }

  private settingsFor(
    sent: ModuleForChild,
    { references = {}, maskError }: ChildOptions,
  ): Settings {
    const { module, limits, isPackaged, masksErrors, hearsRefusals } = sent;
    return {
      limits,
      isPackaged,
      environment: '',
      middleware: [],
      isTraced: sent.isTraced,
      isWatched: sent.isWatched,
      references: references as Fields,
      maskError: maskError ?? (masksErrors ? maskOtherErrors : undefined),
      onRefused: (refusal) => {
        // Main's own calls have no origin, and it hears of their errors anyway.
        if (hearsRefusals && refusal.origin !== '')
          this.parent.postMessage({ type: 'refused', module: module.name, refusal });
      },
    };
  }

  /** Main holds calls back until there is an implementation. */
  private reporting(api: RendererApi, key: string): RendererApi {
    return {
      getDispatcher: () => api.getDispatcher(),
      setImplementation: (implementation) => {
        const dispatcher = api.setImplementation(implementation);
        this.parent.postMessage({ type: 'implemented', key });
        return dispatcher;
      },
    };
  }
}
