// The language's own words that fit each slot, with what they mean.
import { isText } from '../../lib/schema/rules/bounds.js';
import {
  BASE_TYPES,
  BUILT_IN_TYPES,
  CONDITIONS,
  DECLARATION_KEYWORDS,
  OPERATORS,
  REFERENCE_SETTINGS,
  RESTRICTIONS,
  RULE_FUNCTIONS,
  TAGS,
} from '../../lib/schema/vocabulary.js';
import type { Slot } from './slots.js';

export interface BuiltIn {
  text: string;
  /** Markdown. */
  doc: string | undefined;
}

/** For the words that the vocabulary lists without a meaning, or leaves to the parser. */
const MEANINGS: Record<string, string> = {
  module: 'Comes first in every file. Files with the same module name merge.',
  validator: 'A rule for which pages may use an interface.',
  enum: 'One of a fixed set of strings.',
  subtype: 'A string, a number, bytes, a URL, a path or a file, with restrictions.',
  structure: 'An object. Fields that it does not declare are dropped.',
  union: 'A value of any one of several types.',
  zod_reference: 'A type checked by a schema that the app passes to `registerSchema`.',
  error: 'An error code, with the fields of its data.',
  extends: 'Takes over the fields of other structures.',
  partial: '`partial(T)` is a structure with every field optional, and no default filled in.',
  interface: 'Methods, events and stores that share their validators.',
  AND: 'Holds if all of its conditions hold.',
  OR: 'Holds if any of its conditions holds.',
  dynamic_global: 'Holds while the named global of the main process is set.',
  is: 'Equals this value.',
  startsWith: 'Starts with this text.',
  endsWith: 'Ends with this text.',
  within: 'Is one of the origins that main has granted to this scope.',
  import: 'The file or package that exports the type. Only `eipc types` reads it.',
  type: 'The name of the exported TypeScript type.',
  schema: 'The key of the schema in the `references` option.',
  production: 'The branch that a packaged app uses.',
  development: 'The branch for an unpackaged app with `EIPC_ENV` or `NODE_ENV` at `development`.',
};

const explained = (texts: readonly string[]): BuiltIn[] =>
  texts.map((text) => ({ text, doc: MEANINGS[text] }));

const listed = (entries: Iterable<[string, { doc: string }]>): BuiltIn[] =>
  [...entries].map(([text, { doc }]) => ({ text, doc }));

const tagsOn = (place: 'interface' | 'member'): BuiltIn[] =>
  listed([...TAGS].filter(([, { on }]) => on === place || on === 'both'));

const types = [...BUILT_IN_TYPES].map(([text, doc]) => ({ text, doc }));

export const BUILT_INS: Record<Slot, BuiltIn[]> = {
  moduleKeyword: explained(['module']),
  keyword: explained(DECLARATION_KEYWORDS),
  interfaceTag: tagsOn('interface'),
  memberTag: tagsOn('member'),
  type: [...types, ...explained(['partial'])],
  partial: explained(['partial']),
  whole: [],
  parent: types.filter(({ text }) => BASE_TYPES.includes(text)),
  key: types.filter(({ text }) => isText({ base: text })),
  extends: explained(['extends']),
  base: [],
  default: [],
  restriction: listed(RESTRICTIONS),
  setting: explained(REFERENCE_SETTINGS),
  environment: explained(['production', 'development']),
  rule: [...listed(CONDITIONS), ...explained(RULE_FUNCTIONS)],
  operator: explained(OPERATORS),
  value: explained(['true', 'false']),
  declarationName: [],
  validator: [],
  other: [],
};
