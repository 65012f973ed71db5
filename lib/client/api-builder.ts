import { takingOptions, type CallOptions } from '../wire/cancellation.js';
import type { Link } from '../wire/link.js';
import { derived, type InterfaceManifest, type ModuleManifest } from '../wire/manifest.js';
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

/** Turns manifests into objects with functions, which all call by one client. */
export class ApiBuilder {
  readonly client: Client;
  readonly #answers: Answers;
  readonly #types = new WeakMap<ModuleManifest, ModuleTypes>();

  constructor(
    private readonly link: Link,
    private readonly onSyncCall: () => void,
  ) {
    this.client = new Client(link);
    this.#answers = new Answers(this.client);
  }

  build(manifest: InterfaceManifest, module: ModuleManifest): Fields {
    const { name: interfaceName, firstRoute, members } = manifest;
    const { client } = this;
    const types = this.#types.get(module) ?? new ModuleTypes(module.types, this.link.ticketFor);
    this.#types.set(module, types);
    const questions = new Map<string, Member>();
    const installers = members.map(([name, kind, variant], at): Installer => {
      const member = types.member(firstRoute + at, `${interfaceName}.${name}`);
      if (kind === 'event') return eventInstaller(client, name, member, variant === 'queued');
      if (kind === 'store') return storeInstaller(client, name, member, variant === 'keyed');
      if (kind !== 'question') {
        const call = CALLERS[kind];
        return (api, options) =>
          put(api, name, (...args: unknown[]) => {
            if (kind === 'sync') this.onSyncCall();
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
