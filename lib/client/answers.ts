import { libraryError, ownMistakeIn, toWireError, type WireError } from '../wire/errors.js';
import {
  callMessage,
  FAILURE,
  IMPLEMENT,
  memberMessage,
  plainBody,
  RESULT,
  UNDECLARED_RESULT,
  type Message,
  type Received,
} from '../wire/messages.js';
import { requireMethods } from '../wire/objects.js';
import type { Client } from './client.js';
import type { Member } from './members.js';

type Implementation = Record<string, (...args: unknown[]) => unknown>;
type Outcome = { result: unknown } | { error: WireError };

const DISPOSED = libraryError('NO_IMPLEMENTATION', 'the page has disposed its implementation');

function answerOf(id: number, outcome: Outcome, member: Member): Message {
  const { result, failure, limits } = member.payloads();
  try {
    if ('error' in outcome)
      return callMessage(FAILURE, id, failure.writeForMain([outcome.error], limits));
    const type = result.isEmpty && outcome.result !== undefined ? UNDECLARED_RESULT : RESULT;
    return callMessage(type, id, result.writeForMain([outcome.result], limits));
  } catch (cause) {
    const reason = `the answer cannot be cloned (${(cause as Error)?.message})`;
    const error = libraryError('INVALID_RESULT', reason);
    return callMessage(FAILURE, id, failure.writeForMain([error], limits));
  }
}

/** The page's implementations of [MainAPI] interfaces. */
export class Answers {
  /** By the route of the interface's first method. */
  readonly #current = new Map<number, { implementation: Implementation }>();
  readonly #running = new Map<number, AbortController>();

  constructor(private readonly client: Client) {
    client.onQuestionCancelled = (id) => this.#running.get(id)?.abort();
  }

  implement(
    name: string,
    methods: Map<string, Member>,
    implementation: Implementation,
  ): { dispose(): void } {
    requireMethods(name, implementation, [...methods.keys()]);
    const { route } = [...methods.values()][0]!;
    const current = { implementation };
    const announce = (isImplemented: boolean): void =>
      this.client.router.main.notify(memberMessage(IMPLEMENT, route, plainBody(isImplemented)));
    this.#current.set(route, current);
    for (const [method, member] of methods) {
      this.client.byRoute.set(member.route, (question) => {
        void this.#answer(question, member, this.#current.get(route)?.implementation, method);
      });
    }
    announce(true);
    return {
      dispose: () => {
        if (this.#current.get(route) !== current) return;
        this.#current.delete(route);
        announce(false);
      },
    };
  }

  async #answer(
    question: Received,
    member: Member,
    implementation: Implementation | undefined,
    method: string,
  ): Promise<void> {
    const { id } = question;
    const controller = new AbortController();
    let outcome: Outcome = { error: DISPOSED };
    this.#running.set(id, controller);
    try {
      const args = [...member.payloads().args.readTrusted(question), { signal: controller.signal }];
      if (implementation) outcome = { result: await implementation[method]!(...args) };
    } catch (error) {
      const reason = ownMistakeIn(error);
      outcome = { error: reason ? libraryError('INVALID_RESULT', reason) : toWireError(error) };
    }
    this.#running.delete(id);
    this.client.router.main.post(answerOf(id, outcome, member));
  }
}
