import { libraryError, toWireError } from '../wire/errors.js';
import type { InterfaceManifest } from '../wire/manifest.js';
import { CALL, FAILURE, IMPLEMENT, RESULT, type Message, type Reply } from '../wire/messages.js';
import { requireMethods } from '../wire/objects.js';
import type { Client } from './client.js';

type Implementation = Record<string, (...args: unknown[]) => unknown>;

/** The page's implementations of [MainAPI] interfaces. */
export class Answers {
  readonly #methods = new Map<number, [Implementation, name: string]>();
  readonly #running = new Map<number, AbortController>();

  constructor(private readonly client: Client) {
    client.onQuestion = (message) => void this.#receive(message);
  }

  implement(
    { name, firstRoute, members }: InterfaceManifest,
    implementation: Implementation,
  ): { dispose(): void } {
    requireMethods(
      name,
      implementation,
      members.map(([member]) => member),
    );
    members.forEach(([member], at) => this.#methods.set(firstRoute + at, [implementation, member]));
    const first = this.#methods.get(firstRoute);
    this.client.post([IMPLEMENT, firstRoute, true]);
    return {
      dispose: () => {
        if (this.#methods.get(firstRoute) !== first) return;
        members.forEach((_, at) => this.#methods.delete(firstRoute + at));
        this.client.post([IMPLEMENT, firstRoute, false]);
      },
    };
  }

  async #receive(message: Message): Promise<void> {
    const id = message[1]!;
    if (id % 2 !== this.client.link.side) return;
    if (message[0] !== CALL) return this.#running.get(id)?.abort();
    const method = this.#methods.get(message[2]);
    const controller = new AbortController();
    let reply: Reply = [
      FAILURE,
      id,
      libraryError('NO_IMPLEMENTATION', 'the page has disposed its implementation'),
    ];
    this.#running.set(id, controller);
    try {
      if (method)
        reply = [
          RESULT,
          id,
          await method[0][method[1]]!(...message.slice(3), { signal: controller.signal }),
        ];
    } catch (error) {
      reply = [FAILURE, id, toWireError(error)];
    }
    this.#running.delete(id);
    try {
      this.client.post(reply);
    } catch {
      this.client.post([
        FAILURE,
        id,
        libraryError('INVALID_RESULT', 'the answer cannot be cloned'),
      ]);
    }
  }
}
