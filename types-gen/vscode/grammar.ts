// The TextMate grammar. Keywords are contextual, so each declaration is a region with its own
// words. A region runs to the next declaration, so a missing bracket discolours nothing after it.
import {
  BASE_TYPES,
  BUILT_IN_TYPES,
  CONDITIONS,
  DECLARATION_KEYWORDS,
  OPERATORS,
  REFERENCE_SETTINGS,
  RESTRICTIONS,
  TAGS,
} from '../../lib/schema/vocabulary.js';

type Pattern = Record<string, unknown>;

const re = String.raw;
const oneOf = (words: Iterable<string>): string => re`\b(?:${[...words].join('|')})\b`;
const scoped = (scope: string, match: string): Pattern => ({ name: `${scope}.eipc`, match });
const captures = (...scopes: string[]): Pattern =>
  Object.fromEntries(scopes.map((scope, index) => [index + 1, { name: `${scope}.eipc` }]));

const NAME = re`\b[A-Za-z_]\w*\b`;
const HEAD = re`${oneOf(DECLARATION_KEYWORDS)}\s+${NAME}\s*`;
const NEXT_DECLARATION = re`(?=${HEAD}(?:[{=]|/[/*]|extends\b|$))`;
/** With its value, so that it is not taken for a method's argument. */
const FIRST_RESTRICTION = re`\s*${oneOf(RESTRICTIONS.keys())}\s*:\s*(?:[-\d"']|\[\s*(?:["']|$)|true\b|false\b)`;
const COMMON = { include: '#common' };

const quoted = (kind: string, quote: string): Pattern => ({
  name: `string.quoted.${kind}.eipc`,
  begin: quote,
  end: `${quote}|$`,
  patterns: [scoped('constant.character.escape', re`\\.`)],
});

const number = scoped('constant.numeric', re`-?\b\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`);
const boolean = scoped('constant.language', oneOf(['true', 'false']));

const tag: Pattern = {
  name: 'meta.tag.eipc',
  // Any other "[" begins a tuple.
  begin: re`\[(?=\s*${oneOf(TAGS.keys())}\s*(?:[\]=]|$))`,
  end: re`\]|$`,
  patterns: [
    {
      match: re`(=)\s*(${NAME})`,
      captures: captures('keyword.operator', 'entity.name.type'),
    },
    quoted('double', '"'),
    quoted('single', "'"),
    scoped('entity.other.attribute-name', oneOf(TAGS.keys())),
    number,
  ],
};

const common: Pattern[] = [
  scoped('comment.line.double-slash', '//.*'),
  { name: 'comment.block.eipc', begin: re`/\*`, end: re`\*/` },
  quoted('double', '"'),
  quoted('single', "'"),
  tag,
  number,
  scoped('keyword.operator', '->|[=|?]'),
];

const rules: Pattern[] = [
  scoped('entity.name.label', re`${NAME}(?=\s*\??\s*:)`),
  {
    match: re`\b(dynamic_global)\b(?:\s*\(\s*(${NAME}))?`,
    captures: captures('support.function', 'variable.other'),
  },
  scoped('keyword.control', oneOf(['AND', 'OR'])),
  scoped('support.variable', oneOf(CONDITIONS.keys())),
  scoped('keyword.operator.word', oneOf(OPERATORS)),
  boolean,
];

const restrictions: Pattern[] = [
  scoped('support.type.property-name', re`${oneOf(RESTRICTIONS.keys())}(?=\s*:)`),
  scoped('variable.other.property', re`${NAME}(?=\s*:)`),
  boolean,
  scoped('support.type.primitive', oneOf(BASE_TYPES)),
  scoped('entity.name.type', NAME),
];

const types: Pattern[] = [
  { begin: re`\((?=${FIRST_RESTRICTION})`, end: re`\)|$`, patterns: [COMMON, ...restrictions] },
  scoped('variable.other.property', re`${NAME}(?=\s*\??\s*:)`),
  // A method of that name has empty brackets, or an argument.
  scoped('storage.modifier', re`\bpartial(?=\s*\(\s*(?:[{(]|${NAME}(?!\s*\??\s*:)))`),
  scoped('entity.name.function', re`${NAME}(?=\s*\((?!${FIRST_RESTRICTION}))`),
  boolean,
  scoped('support.type.primitive', oneOf(BUILT_IN_TYPES.keys())),
  scoped('entity.name.type', NAME),
];

const fields: Pattern[] = [
  {
    match: re`(?<==)\s*(?:(${oneOf(['true', 'false', 'null'])})|(${NAME}))`,
    captures: captures('constant.language', 'variable.other.enummember'),
  },
  ...types,
];

/** Needs its braces, since `union Other = "x"` can be two options. */
const options: Pattern = {
  begin: re`\{`,
  end: re`\}|(?=${HEAD}(?:\{|=\s*[^\s"']|extends\b[\w\s,]*\{))`,
  patterns: [COMMON, scoped('variable.other.enummember', NAME)],
};

const BODIES: Record<string, Pattern[]> = {
  union: types,
  validator: rules,
  enum: [options],
  subtype: restrictions,
  zod_reference: [scoped('support.type.property-name', oneOf(REFERENCE_SETTINGS))],
};

const declarations = DECLARATION_KEYWORDS.map((keyword): Pattern => ({
  begin: re`\b(${keyword})\b(?:\s+(${NAME})(?:\s+(extends)\b)?)?`,
  beginCaptures: captures('storage.type', 'entity.name.type', 'storage.modifier'),
  end: NEXT_DECLARATION,
  patterns: [COMMON, ...(BODIES[keyword] ?? fields)],
}));

export const grammar: Pattern = {
  name: 'eipc',
  scopeName: 'source.eipc',
  fileTypes: ['eipc'],
  patterns: [
    COMMON,
    {
      match: re`\b(module)\b(?:\s+([\w.]+))?`,
      captures: captures('storage.type', 'entity.name.namespace'),
    },
    ...declarations,
  ],
  repository: { common: { patterns: common } },
};
