// Tells a formatter's changes to a declaration file from changes to what it declares.
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\d[\d.]*(?:e[+-]?\d+)?|[\w$]+|=>|\S/g;
const MEANINGFUL_COMMENT = /^(\/\*\*|\/\/ Schema:|\/\/\s*@ts-|\/\/\/)/;
const BEFORE_TYPE = ['extends', '?', '=', ':', '(', '<', '[', ',', '=>'];
const CLOSERS = [')', '>', ']', '}'];

const isComment = (token: string): boolean => /^\/[/*]/.test(token);

function spelling(token: string, index: number, tokens: string[]): string {
  if (token.startsWith('/**')) return token.replace(/\s*\n\s*/g, '\n');
  if (/^\d/.test(token)) return String(Number(token));
  if (!/^["']./.test(token)) return token.trimEnd();
  const text = token.slice(1, -1).replace(/\\(["'])|\\./g, (escape, quote) => quote ?? escape);
  const next = tokens[index + 1] ?? '';
  // Unquoted, `new(...)` would be a construct signature.
  const isKey =
    next === ':' || (next === '?' && tokens[index + 2] === ':') || (next === '(' && text !== 'new');
  return isKey && /^[A-Za-z_$][\w$]*$/.test(text) ? text : `"${text}"`;
}

function isOptional(token: string, index: number, tokens: string[]): boolean {
  if (token === ',') return CLOSERS.includes(tokens[index + 1] ?? '');
  if (token === '|') return BEFORE_TYPE.includes(tokens[index - 1] ?? '');
  return token === ';';
}

/** Parentheses count in a function's type or an import, and around a union of an array's items. */
function withoutGrouping(tokens: string[]): string[] {
  const opened: number[] = [];
  const idle = new Set<number>();
  for (const [index, token] of tokens.entries()) {
    if (token === '(') opened.push(index);
    const start = token === ')' ? opened.pop() : undefined;
    if (start === undefined) continue;
    const [inside, next = ''] = [tokens.slice(start + 1, index), tokens[index + 1]];
    const counts = next === '[' ? inside.length > 1 : [':', '=>', '.'].includes(next);
    if (!counts && !inside.includes('=>')) idle.add(start).add(index);
  }
  return tokens.filter((_, index) => !idle.has(index));
}

function essence(text: string): string {
  const tokens = (text.match(TOKEN) ?? [])
    .filter((token) => !isComment(token) || MEANINGFUL_COMMENT.test(token))
    .map(spelling)
    .filter((...args) => !isOptional(...args));
  return withoutGrouping(tokens).join('\n');
}

export const declareTheSame = (one: string, other: string): boolean =>
  one === other || essence(one) === essence(other);
