import type { Rule, ValidatorDeclaration } from '../ast.js';
import { suggestOrList } from '../suggest.js';
import { OPERATORS, RULE_FUNCTIONS } from '../vocabulary.js';
import type { Cursor } from './cursor.js';
import { parseLiteral } from './literal.js';

type Branch = ValidatorDeclaration['branches'][number];

/** ValidatorBody : Rule | '{' Branch+ '}' */
export function parseValidatorBody(cursor: Cursor): Branch[] {
  if (!cursor.at('{')) return [{ environment: undefined, rule: parseRule(cursor) }];
  if (cursor.peek(1).text === '}') cursor.complain('Add a branch, such as production: AND(...).');
  return cursor.list('{', '}', parseBranch);
}

/** Branch : Name '?'? ':' Rule */
function parseBranch(cursor: Cursor): Branch {
  const environment = cursor.name('an environment, such as production');
  // The generator's grammar allows a "?" here and gives it no meaning.
  cursor.accept('?');
  cursor.expect(':');
  return { environment, rule: parseRule(cursor) };
}

/** Rule : ('AND' | 'OR') '(' Rule+ ')' | 'dynamic_global' '(' Name ')' | Name Operator Literal */
function parseRule(cursor: Cursor): Rule {
  const { text: word, kind } = cursor.current;
  if (kind === 'name' && cursor.peek(1).text === '(') {
    if (word === 'dynamic_global') return parseGlobal(cursor);
    if (word !== 'AND' && word !== 'OR') {
      cursor.expected('a condition', suggestOrList(word, RULE_FUNCTIONS));
    }
    // An empty AND would let every page in.
    if (cursor.peek(2).text === ')') cursor.complain(`${word}() needs at least one condition.`);
    cursor.advance();
    return { kind: word, rules: cursor.nested(() => cursor.list('(', ')', parseRule)) };
  }
  const subject = cursor.name('a condition');
  if (!OPERATORS.includes(cursor.current.text)) {
    cursor.expected(
      `an operator after "${subject.text}"`,
      suggestOrList(cursor.current.text, OPERATORS),
    );
  }
  return { kind: 'comparison', subject, operator: cursor.advance(), operand: parseLiteral(cursor) };
}

function parseGlobal(cursor: Cursor): Rule {
  cursor.advance();
  cursor.expect('(');
  const name = cursor.name('the name of a global, without quotes');
  cursor.expect(')');
  return { kind: 'global', name };
}
