import type { Hover, MarkupContent } from 'vscode-languageserver';
import { BUILT_INS } from './built-ins.js';
import type { Definition } from './definitions.js';
import { occurrenceAt } from './occurrences.js';
import { rangeOf, touches } from './positions.js';
import { wordsOf } from './words.js';
import type { Analysis } from './workspace.js';

/** The fence is longer than any run of backticks inside, so the code cannot close it. */
function codeBlock(code: string): string {
  const runs = code.match(/`+/g) ?? [];
  const fence = '`'.repeat(runs.reduce((most, run) => Math.max(most, run.length + 1), 3));
  return `${fence}eipc\n${code}\n${fence}`;
}

/** A comment from a cloned repository must not load an image or pose as a link. */
function escapeMarkdown(text: string): string {
  return text
    .replace(/^[ \t]+/gm, '')
    .replace(/[\\`*_[\]<>#|~&$@]|^[-+=]|(?<=^\d{1,9})[.)]|:(?=\/\/)|(?<=www)\./gim, '\\$&');
}

function describe({ signature, doc = '' }: Definition, inMarkdown: boolean): MarkupContent {
  const parts = inMarkdown ? [codeBlock(signature), escapeMarkdown(doc)] : [signature, doc];
  return { kind: inMarkdown ? 'markdown' : 'plaintext', value: parts.join('\n\n').trimEnd() };
}

export function hover(analysis: Analysis, offset: number, inMarkdown: boolean): Hover | null {
  const found = occurrenceAt(analysis, offset);
  if (found)
    return { contents: describe(found.definition, inMarkdown), range: rangeOf(found.name) };
  const word = wordsOf(analysis.source).find(
    ({ token }) => token.kind === 'name' && touches(token, offset),
  );
  const doc = word && BUILT_INS[word.slot].find(({ text }) => text === word.token.text)?.doc;
  if (!doc) return null;
  return {
    contents: { kind: inMarkdown ? 'markdown' : 'plaintext', value: doc },
    range: rangeOf(word.token),
  };
}
