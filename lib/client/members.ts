import { MAX_DEPTH } from '../values/budget.js';
import { CodecCatalogue } from '../values/codecs/catalogue.js';
import type { TicketFor } from '../values/codecs/files.js';
import { FAILURE_FIELDS, Payload, resultFields } from '../values/payload.js';
import type { SizeLimits, TypeManifest } from '../values/shapes/shape.js';

/** A member's values as the page writes and reads them. */
export interface Payloads {
  args: Payload;
  result: Payload;
  failure: Payload;
  limits: SizeLimits;
}

export interface Member {
  route: number;
  label: string;
  payloads(): Payloads;
}

interface ParsedTypes {
  manifest: TypeManifest;
  codecs: CodecCatalogue;
}

/** A module's types, parsed when a value first crosses. */
export class ModuleTypes {
  #parsed: ParsedTypes | undefined;

  constructor(
    private readonly json: string,
    private readonly ticketFor: TicketFor,
  ) {}

  member(route: number, label: string): Member {
    let payloads: Payloads | undefined;
    return { route, label, payloads: () => (payloads ??= this.#payloadsOf(route)) };
  }

  parsed(): ParsedTypes {
    if (!this.#parsed) {
      const manifest = JSON.parse(this.json) as TypeManifest;
      const named = new Map(manifest.named);
      const codecs = new CodecCatalogue((name) => named.get(name), { ticketFor: this.ticketFor });
      this.#parsed = { manifest, codecs };
    }
    return this.#parsed;
  }

  #payloadsOf(route: number): Payloads {
    const { manifest, codecs } = this.parsed();
    const { parameters, result } = manifest.signatures[route]!;
    const { maxBytes, maxDepth, maxValues } = manifest.limits;
    return {
      args: new Payload(parameters, codecs),
      result: new Payload(resultFields('result', result), codecs),
      failure: new Payload(FAILURE_FIELDS, codecs),
      limits: {
        maxBytes: maxBytes ?? Infinity,
        maxDepth: maxDepth ?? MAX_DEPTH,
        maxValues: maxValues ?? Infinity,
      },
    };
  }
}
