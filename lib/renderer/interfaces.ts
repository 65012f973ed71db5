import { takingOptions, type CallOptions } from '../wire/cancellation.js';
import type { Link } from '../wire/link.js';
import { derived, type InterfaceManifest, type ModuleManifest } from '../wire/manifest.js';
import { put, type Fields } from '../wire/objects.js';
import { Answers } from './answers.js';
import { Client, resultIn } from './client.js';
import { Listeners } from './listeners.js';
import { ModuleTypes, type Member } from './members.js';
import { Mirror } from './mirror.js';
import { StoreView } from './store.js';
import { openStream } from './stream.js';

/** An interface that this page was given. Its object is built when first asked for. */
export interface Exposed extends InterfaceManifest {
  module: ModuleManifest;
  api(): Fields;
}

/** Adds one member to an interface's object. */
type Installer = (api: Fields, options: CallOptions) => void;

function eventInstaller(client: Client, name: string, member: Member): Installer {
  let listeners: Listeners | undefined;
  const listen = (listener: () => void): (() => void) => {
    const heard = (listeners ??= new Listeners());
    client.byRoute.set(member.route, (event) => {
      if (!heard.isEmpty) heard.emit(member.payloads().args.readTrusted(event));
    });
    client.channel.open();
    return heard.add(listener);
  };
  return (api) => put(api, derived.listener(name), listen);
}

function storeInstaller(client: Client, name: string, member: Member): Installer {
  const view = new StoreView(new Mirror(client, member));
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
  readonly all: Exposed[];
  readonly client: Client;
  readonly #answers: Answers;

  constructor(link: Link, modules: ModuleManifest[] = link.modules) {
    this.client = new Client(link);
    this.#answers = new Answers(this.client);
    this.all = modules.flatMap((module) => {
      const types = new ModuleTypes(module.types);
      return (JSON.parse(module.interfaces) as InterfaceManifest[]).map((manifest) => {
        let api: Fields | undefined;
        return { ...manifest, module, api: () => (api ??= this.#build(manifest, types)) };
      });
    });
  }

  #build(
    { name: interfaceName, firstRoute, members }: InterfaceManifest,
    types: ModuleTypes,
  ): Fields {
    const { client } = this;
    const questions = new Map<string, Member>();
    const installers = members.map(([name, kind], at): Installer => {
      const member = types.member(firstRoute + at, `${interfaceName}.${name}`);
      if (kind === 'event') return eventInstaller(client, name, member);
      if (kind === 'store') return storeInstaller(client, name, member);
      if (kind !== 'question') {
        const call = CALLERS[kind];
        return (api, options) =>
          put(api, name, (...args: unknown[]) => call(client, member, args, options));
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
      return api;
    });
  }
}
