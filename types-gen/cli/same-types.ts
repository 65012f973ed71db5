// Tells a formatter's changes to a declaration file from changes to what it declares.
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\d[\d.]*(?:e[+-]?\d+)?|[\w$]+|=>|\S/g;
const MEANINGFUL_COMMENT = /^(\/\*\*|\/\/ Schema:|\/\/\s*@ts-|\/\/\/)/;
const BEFORE_TYPE = ['=', ':', '(', '<', '[', ',', '=>'];
const CLOSERS = [')', '>', ']', '}'];

const isComment = (token: string): boolean => /^\/[/*]/.test(token);

function spelling(token: string, index: number, tokens: string[]): string {
  if (token.startsWith('/**')) return token.replace(/\s*\n\s*/g, '\n');
  if (/^\d/.test(token)) return String(Number(token));
  if (!/^["']./.test(token)) return token.trimEnd();
  const text = token.slice(1, -1).replace(/\\(["'])|\\./g, (escape, quote) => quote ?? escape);
  const next = tokens[index + 1] ?? '';
  // Unquoted, `new(...)` would be a construct signature.
  const isKey = next === ':' || next === '?' || (next === '(' && text !== 'new');
  return isKey && /^[A-Za-z_$][\w$]*$/.test(text) ? text : `"${text}"`;
}

function isOptional(token: string, index: number, tokens: string[]): boolean {
  if (token === ',') return CLOSERS.includes(tokens[index + 1] ?? '');
  if (token === '|') return BEFORE_TYPE.includes(tokens[index - 1] ?? '');
  // Parentheses around one word.
  if (token === '(') return tokens[index + 2] === ')' && tokens[index + 3] === '[';
  if (token === ')') return tokens[index - 2] === '(' && tokens[index + 1] === '[';
  return token === ';';
}

function essence(text: string): string {
  return (text.match(TOKEN) ?? [])
    .filter((token) => !isComment(token) || MEANINGFUL_COMMENT.test(token))
    .map(spelling)
    .filter((...args) => !isOptional(...args))
    .join('\n');
}

export const declareTheSame = (one: string, other: string): boolean =>
  one === other || essence(one) === essence(other);
