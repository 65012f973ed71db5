// The parser drops what it cannot read, which is just where someone is typing. This tells from the
// brackets and the last few tokens what belongs at a place. It never judges a schema.
import type { Token } from '../../lib/schema/parse/lexer.js';
import { DECLARATION_KEYWORDS, RULE_FUNCTIONS } from '../../lib/schema/vocabulary.js';

/** `partial` is that word of `partial(T)`, and `whole` is its `T`. */
export type Slot =
  | 'moduleKeyword'
  | 'keyword'
  | 'declarationName'
  | 'interfaceTag'
  | 'memberTag'
  | 'validator'
  | 'type'
  | 'partial'
  | 'whole'
  | 'parent'
  | 'key'
  | 'extends'
  | 'base'
  | 'default'
  | 'restriction'
  | 'setting'
  | 'environment'
  | 'rule'
  | 'operator'
  | 'value'
  | 'other';

/** The slots in which a name stands for a type. */
export const TYPE_SLOTS: readonly Slot[] = ['type', 'whole', 'parent', 'key', 'base'];

/** What a pair of brackets holds. */
export type Region =
  | 'file'
  | 'interfaceTag'
  | 'memberTag'
  | 'types'
  | 'tuple'
  | 'restrictions'
  | 'settings'
  | 'branches'
  | 'rules'
  | 'other';

export interface Placed {
  token: Token;
  slot: Slot;
}

/** The state of reading, just after `last`. */
export interface Situation {
  region: Region;
  /** The keyword of the declaration that is being read. */
  keyword: string;
  last: Placed;
  beforeLast: Placed | undefined;
}

const AFTER_EQUALS: Record<string, Slot> = { validator: 'rule', subtype: 'parent', union: 'type' };
const BODIES: Record<string, Region> = {
  structure: 'types',
  error: 'types',
  interface: 'types',
  zod_reference: 'settings',
};

function slotInCondition({ token, slot }: Placed): Slot | undefined {
  if (token.kind !== 'name') return undefined;
  if (slot === 'rule') return RULE_FUNCTIONS.includes(token.text) ? 'other' : 'operator';
  return slot === 'operator' ? 'value' : undefined;
}

function slotInStructureHead({ last: { token, slot }, beforeLast }: Situation): Slot | undefined {
  if (slot === 'declarationName') return 'extends';
  if (slot === 'extends' && token.text === 'extends') return 'base';
  if (token.text === ',' && beforeLast?.slot === 'base') return 'base';
  return slot === 'base' ? 'other' : undefined;
}

function slotInFile({ keyword, last: { token, slot } }: Situation): Slot {
  if (token.text === '=') return AFTER_EQUALS[keyword] ?? 'other';
  if (token.text === '|') return 'type';
  if (slot === 'keyword' && DECLARATION_KEYWORDS.includes(token.text)) return 'declarationName';
  const isModuleName = token.text === '.' || (slot === 'moduleKeyword' && token.text === 'module');
  return isModuleName || slot === 'declarationName' || slot === 'parent' ? 'other' : 'keyword';
}

/** What belongs after the last token. */
export function nextSlot(situation: Situation): Slot {
  const { region, last, beforeLast } = situation;
  const { text } = last.token;
  const inCondition = slotInCondition(last);
  if (inCondition) return inCondition;
  switch (region) {
    case 'file':
      return (
        (situation.keyword === 'structure' && slotInStructureHead(situation)) ||
        slotInFile(situation)
      );
    case 'interfaceTag':
    case 'memberTag':
      if (text === '[') return region;
      return text === '=' && beforeLast?.token.text === 'Validator' ? 'validator' : 'other';
    case 'types':
      if (text === '(' && beforeLast?.slot === 'partial') return 'whole';
      if (text === '(') return last.slot === 'type' ? 'type' : 'other';
      if (text === '=') return 'default';
      return [':', '->', '|'].includes(text) ? 'type' : 'other';
    case 'tuple':
      return 'type';
    case 'restrictions':
      if (text === ':') return 'value';
      return last.slot === 'restriction' && last.token.kind === 'name' ? 'other' : 'restriction';
    case 'settings':
      if (text === '=') return 'value';
      return last.slot === 'setting' && last.token.kind === 'name' ? 'other' : 'setting';
    case 'branches':
      if (text === ':') return 'rule';
      return last.slot === 'environment' && last.token.kind === 'name' ? 'other' : 'environment';
    case 'rules':
      return 'rule';
    case 'other':
      return 'other';
  }
}

function endsType({ token, slot }: Placed): boolean {
  return token.kind === 'name' ? TYPE_SLOTS.includes(slot) : token.text === ']';
}

/** What the bracket that was just read opens. `region` is still the one around it. */
export function openedRegion({ region, keyword, last, beforeLast }: Situation): Region {
  const { token, slot } = last;
  if (slot === 'default') return 'other';
  if (beforeLast?.slot === 'partial') return 'types';
  if (token.text === '(' && beforeLast && endsType(beforeLast)) return 'restrictions';
  if (token.text === '[') {
    const follows = beforeLast?.token.end === token.start ? beforeLast.token.text : '';
    // `Note[` begins an array, where `Note [` and `][` begin a tag.
    if (/[\w?)}]$/.test(follows)) return 'other';
    if (slot === 'type') return 'tuple';
    if (region === 'file') return 'interfaceTag';
    return keyword === 'interface' ? 'memberTag' : 'other';
  }
  if (slot === 'type' || region === 'types') return 'types';
  if (token.text === '{') return slot === 'rule' ? 'branches' : (BODIES[keyword] ?? 'other');
  if (keyword === 'subtype') return 'restrictions';
  return keyword === 'validator' && beforeLast?.token.text !== 'dynamic_global' ? 'rules' : 'other';
}
