import type { BuiltInType } from '../../schema/vocabulary.js';
import type { Codec } from './codec.js';
import { array, record, tuple } from './containers.js';
import { Fault } from '../faults.js';
import { file, type TicketFor } from './files.js';
import {
  bounded,
  BUILT_IN_CODECS,
  choice,
  nullable,
  readOpaque,
  withDefault,
  writeOpaque,
} from './leaves.js';
import type { FieldShape, Shape } from '../shapes/shape.js';
import { structure, type FieldCodec } from './structures.js';
import { writeOnce } from './trials.js';
import { union } from './unions.js';

/** Gives the output of the app's own schema for a reference. Only main has these. */
type RunReference = (value: unknown) => { value: unknown } | Fault;

function reference(run: RunReference | undefined): Codec {
  return {
    write(value, writer) {
      if (writer.references !== 'run')
        return writeOpaque(value, writer, { asTree: writer.references === 'leftToMain' });
      const outcome = run!(value);
      return outcome instanceof Fault ? outcome : writeOpaque(outcome.value, writer);
    },
    read(reader) {
      const value = readOpaque(reader, true);
      const outcome = reader.guard ? run!(value) : { value };
      if (outcome instanceof Fault) throw outcome;
      return outcome.value;
    },
  };
}

/** Built on first use, since it may refer to itself. */
function recursive(build: () => Codec): Codec {
  let codec: Codec | undefined;
  return {
    write: (value, writer) => writeOnce((codec ??= build()), value, writer),
    read: (reader) => (codec ??= build()).read(reader),
  };
}

/** What only one end has. */
interface End {
  /** The page's. */
  ticketFor?: TicketFor;
  /** A server's. */
  referenceOf?(name: string): RunReference;
  /** A server's: adds to a codec what the page's lacks. */
  extend?(shape: Shape, codec: Codec): Codec;
}

/** Turns a module's shapes into codecs, each when it is first needed. */
export class CodecCatalogue {
  readonly #built = new Map<Shape, Codec>();

  constructor(
    readonly declared: (name: string) => Shape | undefined,
    private readonly end: End = {},
  ) {}

  readonly of = (shape: Shape): Codec => {
    if (!this.#built.has(shape)) {
      const codec = this.#build(shape);
      this.#built.set(shape, this.end.extend?.(shape, codec) ?? codec);
    }
    return this.#built.get(shape)!;
  };

  ofFields(fields: FieldShape[]): FieldCodec[] {
    return fields.map(({ key, optional = false, shape }) => ({
      key,
      optional,
      codec: this.of(shape),
    }));
  }

  #build(shape: Shape): Codec {
    if (typeof shape === 'string') return this.#named(shape);
    switch (shape.kind) {
      case 'choice':
        return choice(shape.values);
      case 'bounded':
        return bounded(shape);
      case 'nullable':
        return nullable(this.of(shape.inner));
      case 'default':
        return withDefault(this.of(shape.inner), shape.value);
      case 'array':
        return array(this.of(shape.inner), shape.bounds);
      case 'tuple':
        return tuple(shape.items.map(this.of));
      case 'record':
        return record(this.of(shape.inner), shape.key ? this.of(shape.key) : undefined);
      case 'structure':
        return structure(this.ofFields(shape.fields));
      case 'union':
        return union(shape, this.of);
      case 'reference':
        return reference(this.end.referenceOf?.(shape.name));
      case 'file':
        return file(this.end.ticketFor);
    }
  }

  #named(name: string): Codec {
    const shape = this.declared(name);
    if (!shape) return BUILT_IN_CODECS[name as BuiltInType];
    const isLeaf = typeof shape === 'object' && ['choice', 'bounded'].includes(shape.kind);
    return isLeaf ? this.of(shape) : recursive(() => this.of(shape));
  }
}
