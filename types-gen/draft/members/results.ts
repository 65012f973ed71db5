// What a handler gives back.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { siteOf, type Use } from '../find/uses.js';
import {
  descendants,
  isAssignment,
  isImplementation,
  isInJavaScript,
  lastNameOf,
  unwrap,
} from '../syntax.js';
import { membersOf } from '../types/aliases.js';
import { unionOf, unknown, word, type Shape } from '../types/shape.js';
import type { Translator } from '../types/translator.js';
import type { Listener } from './listeners.js';
import { isAny } from './slots.js';

/** What a listener assigns to `event.returnValue`. */
export const syncRepliesOf = ({ body }: Listener): TS.Expression[] =>
  (body ? descendants(body.body, isAssignment) : [])
    .filter(({ left }) => lastNameOf(left) === 'returnValue')
    .map(({ right }) => right);

export class Results {
  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly translator: Translator,
  ) {}

  ofInvoke(listeners: Listener[], callers: Use[]): Shape {
    const shapes = listeners.map((listener) => {
      const { replier, body, signatures } = listener;
      const source = replier ?? body;
      const isInferred = source && isInJavaScript(source) && !ts.getJSDocReturnType(source);
      // A typed map's comes first, since it has the names that pages know.
      const types = replier
        ? [this.checker.getSignatureFromDeclaration(replier)?.getReturnType()]
        : signatures.map(({ result }) => result).reverse();
      if (isInferred && !this.#isVoid(types.at(-1))) return unknown('the handler declares none');
      return this.#firstKnown(types);
    });
    return this.#allOr(shapes, callers);
  }

  ofSync(listeners: Listener[], callers: Use[]): Shape {
    const shapes = listeners
      .flatMap(syncRepliesOf)
      .map((reply) =>
        isInJavaScript(reply) ? undefined : this.#firstKnown([this.#typeOfReply(reply)]),
      );
    return this.#allOr(shapes, callers);
  }

  #typeOfReply(reply: TS.Expression): TS.Type {
    const type = this.checker.getTypeAtLocation(reply);
    return this.checker.getWidenedType(
      type.isUnion() ? type : this.checker.getBaseTypeOfLiteralType(type),
    );
  }

  /** Where main's side does not tell, a preload's signature may. */
  #allOr(shapes: (Shape | undefined)[], callers: Use[]): Shape {
    if (shapes.length > 0 && shapes.every((shape) => shape !== undefined)) return unionOf(shapes);
    const expected = this.#firstKnown(callers.map((use) => this.#expectedBy(use)));
    return expected ?? unknown('no type is declared for it, or that could not be resolved');
  }

  #expectedBy(use: Use): TS.Type | undefined {
    let node: TS.Node = siteOf(use);
    while (unwrap(node.parent) !== node.parent || ts.isAwaitExpression(node.parent))
      node = node.parent;
    const own = this.checker.getTypeAtLocation(node);
    if (!this.#awaited(own).some(isAny)) return own;
    const holder = ts.isReturnStatement(node.parent)
      ? ts.findAncestor(node, isImplementation)
      : node.parent;
    if (!isImplementation(holder)) return undefined;
    return this.checker.getContextualType(node as TS.Expression);
  }

  #awaited(type: TS.Type): TS.Type[] {
    if (!membersOf(type).some((each) => each.getSymbol()?.name.startsWith('Promise')))
      return [type];
    const awaited = membersOf(type).flatMap((each) => {
      const isPromise = /^Promise(Like)?$/.test(each.getSymbol()?.name ?? '');
      return isPromise
        ? this.#awaited(this.checker.getTypeArguments(each as TS.TypeReference)[0]!)
        : each;
    });
    // `T | Promise<T>` lists the members of T beside T itself.
    const isCovered = (each: TS.Type): boolean =>
      awaited.some((other) => other !== each && membersOf(other).includes(each));
    return awaited.filter((each) => !isCovered(each));
  }

  #isVoid(type: TS.Type | undefined): boolean {
    const nothing = ts.TypeFlags.VoidLike | ts.TypeFlags.Never;
    return type !== undefined && this.#awaited(type).every(({ flags }) => flags & nothing);
  }

  #firstKnown(types: (TS.Type | undefined)[]): Shape | undefined {
    const isKnown = (each: TS.Type): boolean =>
      !isAny(each) && !(each.flags & ts.TypeFlags.Unknown);
    const type = types.find((each) => each && this.#awaited(each).every(isKnown));
    if (!type) return undefined;
    if (this.#isVoid(type)) return word('void');
    return unionOf(this.#awaited(type).map((each) => this.translator.shapeOf(each)));
  }
}
