// JSON that may have comments, edited in place.
import {
  applyEdits,
  findNodeAtLocation,
  modify,
  parse,
  parseTree,
  type ParseError,
} from 'jsonc-parser';
import { indentOf, lineEndOf } from './style.js';

/** Keeps every position. */
const withoutMark = (text: string): string => text.replace(/^\ufeff/, ' ');

/** Gives nothing for a text that does not parse. */
export function parseJson<Value>(text: string | undefined): Value | undefined {
  const errors: ParseError[] = [];
  const value: unknown = parse(withoutMark(text ?? ''), errors, { allowTrailingComma: true });
  return errors.length === 0 && typeof value === 'object'
    ? ((value ?? undefined) as Value)
    : undefined;
}

export function withValue(text: string, keys: string[], value: unknown): string {
  const indent = indentOf(text);
  const formattingOptions = {
    insertSpaces: indent !== '\t',
    tabSize: indent.length,
    eol: lineEndOf(text),
  };
  return applyEdits(text, modify(withoutMark(text), keys, value, { formattingOptions }));
}

/** Adds a string to a top-level list, and leaves the list on as many lines as it had. */
export function withItem(text: string, key: string, item: string): string | undefined {
  const root = parseTree(withoutMark(text), [], { allowTrailingComma: true });
  const list = root && findNodeAtLocation(root, [key]);
  if (list?.type !== 'array') return undefined;
  if (list.children!.some(({ value }) => value === item)) return text;
  const last = list.children!.at(-1);
  const at = last ? last.offset + last.length : list.offset + 1;
  const ownLine = last && /\r?\n[\t ]*$/.exec(text.slice(0, last.offset))?.[0];
  const added = (last ? `,${ownLine ?? ' '}` : '') + JSON.stringify(item);
  return text.slice(0, at) + added + text.slice(at);
}
