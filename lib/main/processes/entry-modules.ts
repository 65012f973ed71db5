import {
  goesThroughMain,
  tellOfRefusal,
  type Refusal,
  type RegisteredModule,
  type Server,
  type ToChild,
} from '../../server/index.js';

/**
 * The modules that one entry serves. One that was unregistered is kept, since the entry asks for it
 * at each start, and its other modules must go on.
 */
export class EntryModules {
  private readonly byName = new Map<string, RegisteredModule>();

  constructor(private readonly server: Server) {}

  /** Takes the module that now has this name. True if the process may hold an earlier one. */
  renew(name: string): boolean {
    const [earlier, current] = [this.byName.get(name), this.server.modules.get(name)];
    if (current) this.byName.set(name, current);
    return earlier !== undefined && earlier !== this.byName.get(name);
  }

  clear(): void {
    this.byName.clear();
  }

  /** The answer to the entry's `serve`. */
  describe(name: string): ToChild {
    this.renew(name);
    const registered = this.byName.get(name);
    const service = registered?.services[0];
    if (!service) {
      const known = [...this.byName.keys()].join(', ');
      const reason = `Main has registered no interface of module "${name}". This entry can serve: ${known}.`;
      return { type: 'noModule', name, reason };
    }
    const { limits, isPackaged, isTraced, isWatched, maskError, onRefused } = service.settings;
    return {
      type: 'module',
      module: service.shapes.module,
      firstRoute: registered.firstRoute,
      throughMain: registered.services.filter(goesThroughMain).map(({ model }) => model.name),
      limits,
      isPackaged,
      isTraced,
      isWatched,
      masksErrors: !!maskError,
      hearsRefusals: !!onRefused,
    };
  }

  tellOfRefusal(name: string, refusal: Refusal): void {
    const service = this.byName.get(name)?.services[0];
    if (service) tellOfRefusal(service.settings, refusal);
  }
}
