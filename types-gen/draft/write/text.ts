// The app's text as it may stand in a schema, where it must stay text.

const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffd]/gu;
const ESCAPES: Record<string, string> = {
  '\\': '\\\\',
  '"': '\\"',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

/** Nothing for a text that has a character which the language cannot escape. */
export function stringLiteral(text: string): string | undefined {
  const escaped = text.replace(/[\\"\n\r\t]/g, (character) => ESCAPES[character]!);
  return escaped.search(UNSEEN) < 0 ? `"${escaped}"` : undefined;
}

/** On one line, with nothing invisible. */
export const plainLine = (text: string): string =>
  text
    .replace(/\t/g, ' ')
    .replace(UNSEEN, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
