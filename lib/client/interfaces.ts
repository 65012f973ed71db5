import { takingOptions, type CallOptions } from '../wire/cancellation.js';
import type { Link } from '../wire/link.js';
import {
  derived,
  enumObjects,
  type InterfaceManifest,
  type ModuleManifest,
} from '../wire/manifest.js';
import { put, type Fields } from '../wire/objects.js';
import { Answers } from './answers.js';
import { resultIn } from './calls.js';
import { Client } from './client.js';
import { DESCRIPTION } from './description.js';
import { followEvent, followQueuedEvent, type Listen } from './events.js';
import { ModuleTypes, type Member } from './members.js';
import { keyReplicas } from './stores/key-replicas.js';
import { KeyedViews } from './stores/keyed-store.js';
import { Replica } from './stores/replica.js';
import { StoreView } from './stores/store.js';
import { openStream } from './stream.js';

/** An interface that this page was given. Its object is built when first asked for. */
export interface Exposed extends InterfaceManifest {
  module: ModuleManifest;
  api(): Fields;
}

/** Adds one member to an interface's object. */
type Installer = (api: Fields, options: CallOptions) => void;

function eventInstaller(
  client: Client,
  name: string,
  member: Member,
  isQueued: boolean,
): Installer {
  let listen: Listen | undefined;
  const onEvent: Listen = (listener) =>
    (listen ??= (isQueued ? followQueuedEvent : followEvent)(client, member))(listener);
  return (api) => put(api, derived.listener(name), onEvent);
}

function storeInstaller(client: Client, name: string, member: Member, isKeyed: boolean): Installer {
  const view = isKeyed
    ? new KeyedViews(keyReplicas(client, member))
    : new StoreView(new Replica(client, member));
  return (api, options) => {
    const store = view.with(options);
    put(api, derived.store(name), store);
    put(api, name, store);
  };
}

const CALLERS = {
  call: (client: Client, member: Member, args: unknown[], options: CallOptions): unknown =>
    new Promise((resolve, reject) =>
      client.request(
        member,
        args,
        options,
        { resolve: (reply) => resolve(resultIn(reply!, member)), reject },
        true,
      ),
    ),
  sync: (client: Client, member: Member, args: unknown[], options: CallOptions): unknown =>
    resultIn(client.requestSync(member, args, options).reply, member),
  stream: openStream,
};

/** Turns a link's manifests into objects with functions. */
export class Interfaces {
  all: Exposed[] = [];
  readonly client: Client;
  /** Where main shares the page's thread, a role or a module can come at any moment. */
  asksEveryTime = false;
  readonly #answers: Answers;
  /** By name: the latest manifest, with the enums of all. */
  readonly #modules = new Map<string, { latest: ModuleManifest; enums: Fields }>();
  #isBehind = false;
  #hasJustAsked = false;

  constructor(
    readonly link: Link,
    modules: ModuleManifest[] = link.modules,
  ) {
    this.client = new Client(link);
    this.#answers = new Answers(this.client);
    modules.forEach(this.#add);
    this.client.onModulesChanged = () => void (this.#isBehind = true);
    link.onModulesChanged(this.client.onModulesChanged);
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
    if (more.length > 0) this.client.router.askAgain();
  }

  readonly #add = (module: ModuleManifest): void => {
    const types = new ModuleTypes(module.types, this.link.ticketFor);
    const { name, firstRoute } = module;
    if (this.#modules.get(name)?.latest.firstRoute !== firstRoute) {
      this.#modules.delete(name);
      this.all = this.all.filter((each) => each.module.name !== name);
    }
    const enums = { ...enumObjects(module.enums), ...this.enumsOf(name) };
    this.#modules.set(name, { latest: module, enums });
    for (const manifest of JSON.parse(module.interfaces) as InterfaceManifest[]) {
      let api: Fields | undefined;
      this.all.push({ ...manifest, module, api: () => (api ??= this.#build(manifest, types)) });
      // An older page that asks for this name means the interface.
      for (const alias of manifest.aliases) delete enums[alias];
    }
  };

  #build(manifest: InterfaceManifest, types: ModuleTypes): Fields {
    const { name: interfaceName, firstRoute, members } = manifest;
    const { client } = this;
    const questions = new Map<string, Member>();
    const installers = members.map(([name, kind, variant], at): Installer => {
      const member = types.member(firstRoute + at, `${interfaceName}.${name}`);
      if (kind === 'event') return eventInstaller(client, name, member, variant === 'queued');
      if (kind === 'store') return storeInstaller(client, name, member, variant === 'keyed');
      if (kind !== 'question') {
        const call = CALLERS[kind];
        return (api, options) =>
          put(api, name, (...args: unknown[]) => {
            // A [Sync] call can give a role within the turn.
            if (kind === 'sync') this.#hasJustAsked = false;
            return call(client, member, args, options);
          });
      }
      questions.set(name, member);
      return (api) =>
        put(api, 'setImplementation', (implementation: never) =>
          this.#answers.implement(interfaceName, questions, implementation),
        );
    });
    return takingOptions((options) => {
      const api: Fields = {};
      for (const install of installers) install(api, options);
      return Object.defineProperty(api, DESCRIPTION, { value: { manifest, types } });
    });
  }
}
