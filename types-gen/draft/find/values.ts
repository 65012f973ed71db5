// What an expression stands for, as far as constants and the arguments of known calls tell.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import {
  declarationOf,
  isAssignment,
  isImplementation,
  isNode,
  lastNameOf,
  objectOf,
  parametersOf,
  unwrap,
} from '../syntax.js';

/** A node, the key of an object, or a list. Undefined for an argument that was left out. */
export type Value = TS.Node | string | Value[] | undefined;
export type Variable = TS.ParameterDeclaration | TS.VariableDeclaration;
/** What the parameters of wrappers and the variables of loops hold, on one way to a call. */
export type Bindings = ReadonlyMap<TS.Node, Value>;

/** It ends a cycle of constants. */
const MAX_STEPS = 2000;

const isFallback = (node: TS.Node): node is TS.BinaryExpression =>
  ts.isBinaryExpression(node) &&
  [ts.SyntaxKind.BarBarToken, ts.SyntaxKind.QuestionQuestionToken].includes(
    node.operatorToken.kind,
  );

export class Values {
  /** The first parameter or loop variable that was met, and is not bound. */
  wanted: Variable | undefined;
  #steps = 0;

  constructor(
    private readonly checker: TS.TypeChecker,
    private bindings: Bindings = new Map(),
  ) {}

  /** Gives the last node that it can get to. */
  follow(value: Value): Value {
    if (!isNode(value) || ++this.#steps > MAX_STEPS) return value;
    const node = unwrap(value);
    const next = this.#step(node);
    return next === node ? node : this.follow(next);
  }

  /** Each text that it can be, unless one of them is computed. */
  texts(value: Value): string[] | undefined {
    const node = this.follow(value);
    if (typeof node === 'string') return [node];
    if (!isNode(node) || this.#steps > MAX_STEPS) return undefined;
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return [node.text];
    if (ts.isConditionalExpression(node)) return this.#anyOf([node.whenTrue, node.whenFalse]);
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap((span) => [span.expression, span.literal.text]);
      return this.#joined([node.head.text, ...spans]);
    }
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
      return this.#joined([node.left, node.right]);
    const made = ts.isCallExpression(node) ? this.#madeBy(node) : undefined;
    if (made) return made;
    // A table of names, with a key that is not known.
    const table = ts.isElementAccessExpression(node) ? this.entries(node.expression) : undefined;
    if (table) return this.#anyOf(table.map(([, each]) => each));
    const type = ts.isExpression(node) ? this.checker.getTypeAtLocation(node) : undefined;
    return type?.isStringLiteral() ? [type.value] : undefined;
  }

  /** The keys and values of an object literal or an enum. */
  entries(value: Value): [string, Value][] | undefined {
    const node = this.follow(value);
    if (!isNode(node)) return undefined;
    const members: readonly (TS.ObjectLiteralElementLike | TS.EnumMember)[] | undefined =
      ts.isObjectLiteralExpression(node)
        ? node.properties
        : ts.isEnumDeclaration(node)
          ? node.members
          : undefined;
    const parts = members?.map((member): [string, Value][] | undefined => {
      if (ts.isSpreadAssignment(member)) return this.entries(member.expression);
      const { name } = member;
      const [key] = ts.isComputedPropertyName(name)
        ? (this.texts(name.expression) ?? [])
        : [name.text];
      return key === undefined ? undefined : [[key, member]];
    });
    return parts?.every((part) => part !== undefined) ? parts.flat() : undefined;
  }

  /** The items of an array literal, or of `Object.keys` and its kin. */
  items(value: Value): Value[] | undefined {
    const node = this.follow(value);
    if (Array.isArray(node)) return this.#flattened(node);
    if (!isNode(node)) return undefined;
    if (ts.isArrayLiteralExpression(node)) return this.#flattened([...node.elements]);
    if (isFallback(node))
      return this.items(this.follow(node.left) === undefined ? node.right : node.left);
    if (!ts.isCallExpression(node) || lastNameOf(objectOf(node.expression) ?? node) !== 'Object')
      return undefined;
    const part = ['keys', 'values', 'entries'].indexOf(lastNameOf(node.expression)!);
    return part < 0
      ? undefined
      : this.entries(node.arguments[0])?.map((pair) => pair[part] ?? pair);
  }

  /** The texts from a function that only builds one, such as ``(name) => `notes:${name}` ``. */
  #madeBy(call: TS.CallExpression): string[] | undefined {
    const maker = this.follow(call.expression);
    // Inside a call of the same function, its parameters stand for other values.
    if (!isImplementation(maker) || maker.parameters.some((each) => this.bindings.has(each)))
      return undefined;
    if (ts.isMethodDeclaration(maker) && ts.isClassLike(maker.parent) && !isFixed(maker))
      return undefined;
    const [only] = ts.isBlock(maker.body) ? maker.body.statements : [];
    const result = only && ts.isReturnStatement(only) ? only.expression : maker.body;
    const outer = this.bindings;
    this.bindings = new Map([...outer, ...bindingsOf(maker, call)]);
    const texts = this.texts(result);
    this.bindings = outer;
    return texts;
  }

  #flattened(items: Value[]): Value[] | undefined {
    const parts = items.map((item) =>
      isNode(item) && ts.isSpreadElement(item) ? this.items(item.expression) : [item],
    );
    return parts.every((part) => part !== undefined) ? parts.flat(1) : undefined;
  }

  #anyOf(values: Value[]): string[] | undefined {
    const parts = values.map((value) => this.texts(value));
    return parts.every((part) => part !== undefined) ? [...new Set(parts.flat())] : undefined;
  }

  #joined(values: Value[]): string[] | undefined {
    const parts = values.map((value) => this.texts(value));
    if (!parts.every((part) => part !== undefined)) return undefined;
    return parts.reduce((starts, ends) =>
      starts.flatMap((start) => ends.map((end) => start + end)),
    );
  }

  #field(holder: Value, key: string | undefined): Value {
    return this.entries(holder)?.findLast(([own]) => own === key)?.[1];
  }

  /** Gives the same node where there is no way on. */
  #step(node: TS.Node): Value {
    if (this.bindings.has(node)) return this.bindings.get(node);
    if (ts.isIdentifier(node) || ts.isShorthandPropertyAssignment(node))
      return this.#declared(node);
    if (ts.isPropertyAccessExpression(node))
      return this.#field(node.expression, node.name.text) ?? this.#declared(node);
    if (ts.isElementAccessExpression(node)) {
      const keys = this.texts(node.argumentExpression);
      return (keys?.length === 1 ? this.#field(node.expression, keys[0]) : undefined) ?? node;
    }
    if (ts.isBindingElement(node)) return this.#destructured(node) ?? node;
    if (ts.isParameter(node) || (ts.isVariableDeclaration(node) && !node.initializer)) {
      this.wanted ??= node;
      return node;
    }
    if (ts.isExportAssignment(node)) return node.expression;
    if (isAssignment(node)) return node.right;
    if (ts.isCallExpression(node)) return this.#called(node);
    const hasValue =
      ts.isVariableDeclaration(node) ||
      ts.isPropertyAssignment(node) ||
      (ts.isPropertyDeclaration(node) && !mayBeOverridden(node)) ||
      ts.isEnumMember(node);
    return hasValue && !isChanged(node) ? (node.initializer ?? node) : node;
  }

  #declared(node: TS.Node): Value {
    const declaration = declarationOf(this.checker, node);
    if (!declaration) return node;
    // In JavaScript, `exports.name = value` declares it.
    const { parent } = declaration;
    return parent && isAssignment(parent) && parent.left === (declaration as TS.Node)
      ? parent.right
      : declaration;
  }

  #called(node: TS.CallExpression): Value {
    const method = lastNameOf(node.expression);
    if (method === 'bind' && node.arguments.length <= 1) return objectOf(node.expression) ?? node;
    return method === 'freeze' ? node.arguments[0] : node;
  }

  #destructured(element: TS.BindingElement): Value {
    const { parent: pattern, propertyName, name } = element;
    if (element.dotDotDotToken) return undefined;
    if (ts.isObjectBindingPattern(pattern))
      return this.#field(pattern.parent, lastNameOf(propertyName ?? name));
    const list = this.follow(pattern.parent);
    return (Array.isArray(list) ? list : this.items(list))?.[pattern.elements.indexOf(element)];
  }
}

export function bindingsOf(
  wrapper: TS.SignatureDeclaration,
  call: TS.CallExpression,
): [TS.Node, Value][] {
  return parametersOf(wrapper).map((parameter, at) => {
    // What a spread gives to each parameter is not known.
    const spread = call.arguments.slice(0, at).find(ts.isSpreadElement);
    if (parameter.dotDotDotToken) return [parameter, spread ? [spread] : call.arguments.slice(at)];
    return [parameter, spread ?? call.arguments[at] ?? parameter.initializer];
  });
}

/** No subclass can replace it. */
const isFixed = (node: TS.PropertyDeclaration | TS.MethodDeclaration): boolean =>
  ts.isPrivateIdentifier(node.name) ||
  (ts.getCombinedModifierFlags(node) & (ts.ModifierFlags.Static | ts.ModifierFlags.Private)) !== 0;

const mayBeOverridden = (node: TS.PropertyDeclaration): boolean =>
  !isFixed(node) && !(node.initializer && isImplementation(unwrap(node.initializer)));

/** A variable that its file sets again, or adds to, does not stand for its first value. */
function isChanged(node: TS.Node): boolean {
  if (!ts.isVariableDeclaration(node) || !node.initializer) return false;
  const name = `(?<![\\w$.])${lastNameOf(node.name)?.replaceAll('$', '\\$')}`;
  const count = (pattern: string): number =>
    node.getSourceFile().text.match(new RegExp(name + pattern, 'g'))?.length ?? 0;
  const value = unwrap(node.initializer);
  if (ts.isArrayLiteralExpression(value) && count('\\.(push|unshift|splice)\\(') > 0) return true;
  if (ts.isObjectLiteralExpression(value) && count('(\\[.*\\]|\\.\\w+)\\s*=(?![=>])') > 0)
    return true;
  return !(node.parent.flags & ts.NodeFlags.Const) && count('\\s*(:[^=;]+)?\\+?=(?![=>])') > 1;
}
