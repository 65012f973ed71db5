import type { Encoded } from '../../wire/messages.js';
import { Budget, NO_LIMITS } from '../budget.js';
import { Capture } from '../capture.js';
import { CheckedPayload, reasonFor, type Checked } from '../checked-payload.js';
import { wholeBody, type Writer } from '../codecs/codec.js';
import type { CodecCatalogue } from '../codecs/catalogue.js';
import { thrownWithin } from '../faults.js';
import { Drafts } from './draft.js';
import { ownCopyWriter, PartShapes } from './part-shapes.js';
import { resultFields } from '../payload.js';
import { Reviser } from './revise.js';
import type { Shape } from '../shapes/shape.js';

/** Validates a store's states, and makes main's own copies of them. */
export class StateCodec {
  /** The values of `unknown` and of references that a patch could not describe from inside. */
  readonly tangled = new WeakSet<object>();
  /** How many of those there have been. */
  tangles = 0;
  readonly #payload: CheckedPayload;

  constructor(
    private readonly shape: Shape | undefined,
    private readonly codecs: CodecCatalogue,
  ) {
    this.#payload = new CheckedPayload(resultFields('state', shape), codecs);
  }

  /** For a state that the app gives. */
  check(state: unknown, references: Writer['references']): Checked<Encoded> {
    const writer = { ...this.#newWriter(), references };
    const reason = this.#payload.whyInvalid([state], writer);
    if (reason !== undefined) return { ok: false, reason };
    return { ok: true, value: { leaves: writer.leaves, bytes: writer.budget.bytes } };
  }

  /** For main's own copy. */
  encode(state: unknown): Encoded {
    const writer = ownCopyWriter();
    this.#payload.write([state], writer);
    return { leaves: writer.leaves, bytes: writer.budget.bytes };
  }

  decode({ leaves }: Encoded): unknown {
    return this.#payload.readTrusted(wholeBody(leaves))[0];
  }

  /** Gives what `change` makes of main's copy, which stays as it is. Throws what `change` throws. */
  edit(before: unknown, change: (draft: unknown, drafts: Drafts) => void): Checked<unknown> {
    const { codecs, tangled, shape = 'void' } = this;
    const drafts = new Drafts(tangled);
    const draft = drafts.of(before);
    change(draft, drafts);
    drafts.noteChangedCopies();
    const shapes = new PartShapes(codecs, shape);
    const reviser = new Reviser(codecs, shapes, this.#newWriter(), drafts);
    try {
      return { ok: true, value: reviser.revise(shape, draft, shape) };
    } catch (error) {
      return { ok: false, reason: reasonFor(thrownWithin('state', error)) };
    }
  }

  /** Each value is captured alone, so that one constant in many rows leaves the state a tree. */
  #newWriter(): Writer {
    const budget = new Budget(NO_LIMITS);
    return {
      leaves: [],
      budget,
      references: 'run',
      capture: (value) => {
        const capture = new Capture(budget);
        const copy = capture.of(value);
        if (capture.tangles > 0) {
          this.tangled.add(copy as object);
          this.tangles++;
        }
        return copy;
      },
    };
  }
}
