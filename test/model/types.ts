// Random types and values for the model. `pick` gives one of its options, by the property's seed.

/** Each gives its output, or undefined to refuse. None takes its own output unnoticed. */
export const TRANSFORMS = {
  Cents: (input) => (typeof input === 'number' ? input * 100 : undefined),
  Loud: (input) => (typeof input === 'string' ? `${input}!` : undefined),
  Day: (input) => (typeof input === 'string' ? new Date(input.length) : undefined),
  Tally: (input) => (typeof input?.a === 'number' ? { a: input.a + 1 } : undefined),
};

// Inputs that equal outputs are the point.
const SAMPLES = {
  number: [1, 100],
  string: ['x', 'x!'],
  Cents: [1, 100],
  Loud: ['x', 'x!'],
  Day: ['x', 'x!'],
  Tally: [{ a: 1 }, { a: 2 }],
};
export const KEYS = ['a', 'b', 'c'];

const leaf = (text) => ({ kind: text in TRANSFORMS ? 'reference' : 'primitive', text });
export const list = (item) => ({ kind: 'list', item, text: `${item.text}[]` });
export const record = (item) => ({ kind: 'record', item, text: `{ string -> ${item.text} }` });
export const tuple = (...items) => ({
  kind: 'tuple',
  items,
  text: `[${items.map(({ text }) => text).join(', ')}]`,
});

export function structure(fields) {
  const written = fields.map(
    ({ key, type, isOptional, fallback }) =>
      `${key}${isOptional ? '?' : ''}: ${type.text}${fallback ? ` = ${fallback}` : ''}`,
  );
  return { kind: 'structure', fields, text: `{ ${written.join(' ')} }` };
}

function union(options) {
  const branches = [...new Map(options.map((type) => [type.text, type])).values()];
  if (branches.length === 1) return branches[0];
  return { kind: 'union', branches, text: `(${branches.map(({ text }) => text).join(' | ')})` };
}

const times = (count, make) => Array.from({ length: count }, make);

/** Adds to `declarations` those of the structures that get a name. */
export function anyType(pick, declarations, depth = 2) {
  const inner = () => anyType(pick, declarations, depth - 1);
  const anyLeaf = () => leaf(pick(['Cents', ...Object.keys(SAMPLES)]));
  const anyField = (key) =>
    pick([
      () => ({ key, type: inner() }),
      () => ({ key, type: anyLeaf() }),
      () => ({ key, type: anyLeaf(), isOptional: true }),
      () => ({ key, type: leaf('number'), fallback: 20 }),
      () =>
        ((inner) => ({ key, type: { kind: 'nullable', inner, text: `${inner.text}?` } }))(
          anyLeaf(),
        ),
    ])();
  const anyStructure = () => structure(pick(['a', 'b', 'ab', 'ac', 'abc']).split('').map(anyField));
  const named = () => {
    const type = anyStructure();
    const name = `S${declarations.length}`;
    declarations.push(`structure ${name} ${type.text}`);
    return { ...type, text: name, body: type.text };
  };
  const tagged = (tag) =>
    structure([{ key: 'c', type: { kind: 'literal', text: `"${tag}"`, tag } }, anyField('a')]);
  const plain = [
    anyLeaf,
    anyStructure,
    named,
    () => list(inner()),
    () => record(inner()),
    () => tuple(inner(), anyLeaf()),
  ];
  if (depth <= 0) return pick([anyLeaf, anyLeaf, () => union(times(2, anyLeaf))])();
  return pick([
    ...plain,
    () => union(times(2, () => pick(plain)())),
    () => union(times(pick([2, 3]), anyStructure)),
    () => union(['x', 'x!'].map(tagged)),
  ])();
}

export function anyValue(pick, type) {
  const of = (inner) => anyValue(pick, inner);
  switch (type.kind) {
    case 'literal':
      return type.tag;
    case 'nullable':
      return pick([true, false]) ? of(type.inner) : null;
    case 'union':
      return of(pick(type.branches));
    case 'list':
      return times(pick([2, 0, 1, 3]), () => of(type.item));
    case 'tuple':
      return type.items.map(of);
    case 'record':
      return Object.fromEntries(KEYS.slice(pick([1, 2, 3])).map((key) => [key, of(type.item)]));
    case 'structure': {
      const isSent = (field) => !(field.isOptional || field.fallback) || pick([true, false]);
      return Object.fromEntries(type.fields.filter(isSent).map((it) => [it.key, of(it.type)]));
    }
    default:
      return structuredClone(pick(SAMPLES[type.text]));
  }
}
