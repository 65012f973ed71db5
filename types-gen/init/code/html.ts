import { lineEndOf } from './style.js';

/** Keeps every position. */
const withoutComments = (html: string): string =>
  html.replace(/<!--[^]*?-->/g, (comment) => ' '.repeat(comment.length));

export function moduleScriptsIn(html: string): string[] {
  return [...withoutComments(html).matchAll(/<script\b[^>]*>/gi)].flatMap(([tag]) =>
    /\btype=["']?module\b/i.test(tag) ? (/\ssrc=["']?([^"'\s>]+)/i.exec(tag)?.[1] ?? []) : [],
  );
}

export const scriptTag = (source: string): string => `<script src="${source}"></script>`;

/** Adds a tag as the last of the body. */
export function withTag(html: string, tag: string): string {
  const lineEnd = lineEndOf(html);
  const closing = [...withoutComments(html).matchAll(/<\/body\s*>/gi)].at(-1);
  if (!closing) return html + (/(^|\n)$/.test(html) ? '' : lineEnd) + tag + lineEnd;
  const before = html.slice(0, closing.index);
  const indent = /\n([\t ]*)$/.exec(before)?.[1];
  const added =
    indent === undefined
      ? tag
      : `${indent.startsWith('\t') ? '\t' : '  '}${tag}${lineEnd}${indent}`;
  return before + added + html.slice(closing.index);
}
