import { takingOptions, type CallOptions } from '../wire/cancellation.js';
import { manifestsOf, type Link } from '../wire/link.js';
import { derived, type InterfaceManifest } from '../wire/manifest.js';
import { put, type Fields } from '../wire/objects.js';
import { Answers } from './answers.js';
import { Client } from './client.js';
import { Mirror } from './store.js';
import { openStream } from './stream.js';

/** Extra arguments stay behind: `onClick={Api.save}` passes an event that cannot be cloned. */
const trim = (args: unknown[], arity: number): unknown[] =>
  args.length > arity ? args.slice(0, arity) : args;

/** Turns a link's manifest into objects with functions. */
export class Interfaces {
  readonly #client: Client;
  readonly #answers: Answers;
  readonly #mirrors = new Map<number, Mirror>();
  readonly #built = new Map<InterfaceManifest, Fields>();

  constructor(
    link: Link,
    readonly manifests: InterfaceManifest[] = manifestsOf(link),
  ) {
    this.#client = new Client(link);
    this.#answers = new Answers(this.#client);
  }

  get(manifest: InterfaceManifest): Fields {
    if (!this.#built.has(manifest))
      this.#built.set(
        manifest,
        takingOptions((options) => this.#build(manifest, options)),
      );
    return this.#built.get(manifest)!;
  }

  #build(manifest: InterfaceManifest, options: CallOptions): Fields {
    const client = this.#client;
    const api: Fields = {};
    manifest.members.forEach(([name, kind, arity], at) => {
      const route = manifest.firstRoute + at;
      const member = { route, label: `${manifest.name}.${name}` };
      if (kind === 'event') {
        api[derived.listener(name)] = (listener: () => void) => client.listen(route, listener);
      } else if (kind === 'question') {
        api.setImplementation = (implementation: never) =>
          this.#answers.implement(manifest, implementation);
      } else if (kind === 'store') {
        if (!this.#mirrors.has(route)) this.#mirrors.set(route, new Mirror(client, member));
        put(api, name, (api[derived.store(name)] = this.#mirrors.get(route)!.view(options)));
      } else {
        put(api, name, (...given: unknown[]) => {
          const args = trim(given, arity);
          if (kind === 'sync') return client.requestSync(member, args, options);
          if (kind === 'stream') return openStream(client, member, args, options);
          return new Promise((resolve, reject) =>
            client.request(member, args, options, { resolve, reject }, true),
          );
        });
      }
    });
    return api;
  }
}
