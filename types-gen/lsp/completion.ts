import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import type { Declaration } from '../../lib/schema/ast.js';
import type { Bounds, Module } from '../../lib/schema/model.js';
import { boundsOfName, isText } from '../../lib/schema/rules/bounds.js';
import { shapesOf } from '../../lib/schema/rules/shapes.js';
import { CONDITIONS, RESTRICTIONS } from '../../lib/schema/vocabulary.js';
import { BUILT_INS } from './built-ins.js';
import type { Slot } from './slots.js';
import { wordsOf, type Word } from './words.js';
import type { Analysis } from './workspace.js';

const DECLARED: Partial<Record<Slot, Declaration['kind'][]>> = {
  type: ['enum', 'subtype', 'structure', 'union', 'zod_reference'],
  whole: ['structure'],
  parent: ['subtype'],
  key: ['enum', 'subtype'],
  base: ['structure'],
  validator: ['validator'],
};

const ICONS: Partial<Record<Slot, CompletionItemKind>> = {
  type: CompletionItemKind.Struct,
  whole: CompletionItemKind.Struct,
  parent: CompletionItemKind.Struct,
  key: CompletionItemKind.Struct,
  base: CompletionItemKind.Struct,
  default: CompletionItemKind.Value,
  validator: CompletionItemKind.Function,
  interfaceTag: CompletionItemKind.Property,
  memberTag: CompletionItemKind.Property,
  restriction: CompletionItemKind.Property,
  setting: CompletionItemKind.Property,
  rule: CompletionItemKind.Variable,
  operator: CompletionItemKind.Operator,
};

/** `gap` runs from the last token to the cursor, so it holds no strings. */
function endsInComment(gap: string): boolean {
  return /\/[/*]/.test(gap.replace(/\/\/[^\r\n]*[\r\n]|\/\*[^]*?\*\/|(\/[/*][^]*)/g, '$1'));
}

function lastIn(words: Word[], slot: Slot): string {
  return words.findLast((word) => word.slot === slot)?.token.text ?? '';
}

/** What the list of restrictions that is open applies to. */
function restrictedBase(before: Word[], module: Module): Bounds['base'] | undefined {
  const open = before.findLastIndex(({ token }) => token.text === '(');
  const text = before[open - 1]?.token.text ?? '';
  return text === ']' ? 'array' : boundsOfName(text, module)?.base;
}

/** Narrows a slot's built-in words by what was written before it. */
function builtInFilter(slot: Slot, before: Word[], module: Module): (text: string) => boolean {
  const subject = before.at(slot === 'value' ? -2 : -1)?.token.text ?? '';
  switch (slot) {
    case 'type':
    case 'parent':
    case 'key':
      return (text) => !module.declarations.has(text);
    case 'operator':
      return (text) =>
        text === 'within'
          ? subject === 'origin'
          : text === 'is' || (CONDITIONS.get(subject)?.type ?? 'url') === 'url';
    case 'value':
      return () =>
        (CONDITIONS.get(subject)?.type ?? RESTRICTIONS.get(subject)?.takes) === 'boolean';
    case 'restriction': {
      const base = restrictedBase(before, module);
      return (text) => base === undefined || RESTRICTIONS.get(text)!.on.includes(base);
    }
    default:
      return () => true;
  }
}

/** A broken declaration has lost its kind, but its keyword still stands before its name. */
function keywordOf({ kind, name }: Declaration): string {
  if (kind !== 'broken') return kind;
  return wordsOf(name.source).findLast(({ token }) => token.end <= name.start)?.token.text ?? '';
}

function declaredItems(slot: Slot, before: Word[], module: Module): CompletionItem[] {
  const kinds: string[] = DECLARED[slot] ?? [];
  const ownName =
    slot === 'parent' || slot === 'base' ? lastIn(before, 'declarationName') : undefined;
  return [...module.declarations.values()]
    .map((each) => ({ label: each.name.text, detail: keywordOf(each), documentation: each.doc }))
    .filter(({ label, detail }) => kinds.includes(detail) && label !== ownName)
    .filter(
      ({ label }) =>
        slot !== 'key' || !module.subtypes.has(label) || isText(module.subtypes.get(label)!),
    );
}

/** The words that fit after the "=" of a field, going by the names and marks just before it. */
function defaultItems(before: Word[], module: Module): CompletionItem[] {
  const type = before.slice(0, -1);
  const start = type.findLastIndex(
    ({ token, slot }) =>
      !(token.kind === 'name' ? slot === 'type' : ['|', '?'].includes(token.text)),
  );
  const labels = type.slice(start + 1).flatMap(({ token }) => {
    if (token.kind !== 'name') return token.text === '?' ? ['null'] : [];
    return shapesOf({ kind: 'named', name: token }, module).flatMap((shape) => {
      if (shape.kind === 'options') return shape.options.map(({ name }) => name.text);
      return shape.kind === 'value' ? [JSON.stringify(shape.value)] : [];
    });
  });
  return [...new Set(labels)].map((label) => ({ label }));
}

export function complete(
  { source, module }: Analysis,
  offset: number,
  trigger: string | undefined,
  inMarkdown: boolean,
): CompletionItem[] {
  const before = wordsOf(source).filter(({ token }) => token.start < offset);
  const last = before.at(-1)?.token;
  if (last && offset <= last.end) {
    if (last.kind === 'name') before.pop();
    else if (last.kind !== 'symbol') return [];
  } else if (endsInComment(source.text.slice(last?.end ?? 0, offset))) return [];

  const next = before.at(-1)?.next ?? 'moduleKeyword';
  const slot = next === 'whole' && module.subtypes.has('partial') ? 'restriction' : next;
  // A list that opened after `union U =` would take the Enter that was meant for a new line.
  if (trigger === '=' && slot !== 'validator') return [];
  const fits = builtInFilter(slot, before, module);
  const builtIns = BUILT_INS[slot]
    .filter(({ text }) => fits(text))
    .map(({ text, doc }): CompletionItem => ({
      label: text,
      documentation: doc && inMarkdown ? { kind: 'markdown', value: doc } : doc,
    }));
  const kind = ICONS[slot] ?? CompletionItemKind.Keyword;
  const own =
    slot === 'default' ? defaultItems(before, module) : declaredItems(slot, before, module);
  return [...own, ...builtIns].map((item) => ({ ...item, kind }));
}
