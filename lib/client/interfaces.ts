import type { Link } from '../wire/link.js';
import { enumObjects, type InterfaceManifest, type ModuleManifest } from '../wire/manifest.js';
import type { Fields } from '../wire/objects.js';
import { ApiBuilder } from './api-builder.js';
import type { Client } from './client.js';

/** An interface that this page was given. Its object is built when first asked for. */
export interface Exposed extends InterfaceManifest {
  module: ModuleManifest;
  api(): Fields;
}

/** What one side of a page has been given. It has no client until an interface is used. */
export class Interfaces {
  all: Exposed[] = [];
  /** Where main shares the page's thread, a role or a module can come at any moment. */
  asksEveryTime = false;
  #builder: ApiBuilder | undefined;
  /** By name: the latest manifest, with the enums of all. */
  readonly #modules = new Map<string, { latest: ModuleManifest; enums: Fields }>();
  #isBehind = false;
  #hasJustAsked = false;

  constructor(
    readonly link: Link,
    modules: ModuleManifest[] = link.modules,
  ) {
    modules.forEach(this.#add);
    link.onModulesChanged(this.#fallBehind);
  }

  get client(): Client {
    return this.#ownBuilder().client;
  }

  enumsOf(module: string): Fields {
    return this.#modules.get(module)?.enums ?? {};
  }

  /** Whether asking main could add to what the page has of a module. */
  mayGetMore(module: string): boolean {
    const known = this.#modules.get(module);
    return !known || !!known.latest.hasMore;
  }

  /** Asks only if main has said that there is more. */
  keepUp(): void {
    if (this.#isBehind) this.askForMore();
  }

  /** Takes in what main has added since the page loaded. It blocks, so it asks once a turn. */
  askForMore(): void {
    if (this.#hasJustAsked && !this.#isBehind) return;
    this.#isBehind = false;
    this.#hasJustAsked = !this.asksEveryTime;
    void Promise.resolve().then(() => (this.#hasJustAsked = false));
    const more = this.link.moreModules();
    more.forEach(this.#add);
    if (more.length > 0) this.#builder?.client.router.askAgain();
  }

  readonly #add = (module: ModuleManifest): void => {
    const { name, firstRoute } = module;
    if (this.#modules.get(name)?.latest.firstRoute !== firstRoute) {
      this.#modules.delete(name);
      this.all = this.all.filter((each) => each.module.name !== name);
    }
    const enums = { ...enumObjects(module.enums), ...this.enumsOf(name) };
    this.#modules.set(name, { latest: module, enums });
    for (const manifest of JSON.parse(module.interfaces) as InterfaceManifest[]) {
      let api: Fields | undefined;
      this.all.push({
        ...manifest,
        module,
        api: () => (api ??= this.#ownBuilder().build(manifest, module)),
      });
      // An older page that asks for this name means the interface.
      for (const alias of manifest.aliases) delete enums[alias];
    }
  };

  readonly #fallBehind = (): void => void (this.#isBehind = true);

  #ownBuilder(): ApiBuilder {
    if (this.#builder) return this.#builder;
    // A [Sync] call can give a role within the turn.
    this.#builder = new ApiBuilder(this.link, () => (this.#hasJustAsked = false));
    this.#builder.client.onModulesChanged = this.#fallBehind;
    return this.#builder;
  }
}
