// A member's arguments, from all ends of its channel. What any caller passes today must still pass.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { camelCase, isName, Names, wordsOf } from '../names.js';
import { isInJavaScript, unwrap } from '../syntax.js';
import { isAbsence, membersOf } from '../types/aliases.js';
import { fieldOf, isWord, unionOf, unknown, type Field, type Shape } from '../types/shape.js';
import type { Translator } from '../types/translator.js';
import { isAny, saysNothing, type Slot } from './slots.js';

export interface Ends {
  /** By listeners and typed maps. */
  declared: Slot[][];
  /** By each call. */
  passed: Slot[][];
}

export interface Parameter extends Field {
  isRest: boolean;
}

const NO_TYPE = 'no type is declared for it';

export class Parameters {
  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly translator: Translator,
  ) {}

  of({ declared, passed }: Ends): Parameter[] {
    const all = [...declared, ...passed];
    const isTelling = ({ isRest, type }: Slot): boolean =>
      !isRest || !saysNothing(this.checker, type);
    const restAt = Math.min(
      ...declared
        .map((slots) => slots.findIndex((it) => it.isRest && isTelling(it)))
        .filter((at) => at >= 0),
    );
    const fixed = Math.min(
      restAt,
      Math.max(0, ...all.map((slots) => slots.filter((it) => !it.isRest).length)),
    );
    const names = new Names(['call', 'this']);
    const parameters = Array.from({ length: fixed }, (_, at) =>
      this.#at(at, { declared, passed }, names),
    );
    // One end that has a fixed number of arguments settles it, unless the listener takes a typed list.
    const isOpen =
      restAt < Infinity || (all.length > 0 && all.every((slots) => slots.at(-1)?.isRest));
    const rests = isOpen ? all.flatMap((slots) => slots.filter(({ isRest }) => isRest)) : [];
    const rest = rests.find(isTelling) ?? rests[0];
    if (!rest) return parameters;
    const shape: Shape = isTelling(rest)
      ? this.translator.shapeOf(rest.type!)
      : { kind: 'array', inner: unknown(NO_TYPE) };
    return [
      ...parameters,
      { ...fieldOf(nameOf([rest], fixed, names), shape, true, []), isRest: true },
    ];
  }

  #at(at: number, { declared, passed }: Ends, names: Names): Parameter {
    const slotsIn = (ends: Slot[][]): Slot[] =>
      ends.flatMap((slots) => (slots[at]?.isRest === false ? slots[at] : []));
    const [own, given] = [slotsIn(declared), slotsIn(passed)];
    const isHidden = (slots: Slot[]): boolean =>
      slots.slice(0, at + 1).some(({ isRest }) => isRest);
    const isLeftOut = passed.some((slots) => slots.length <= at && !isHidden(slots));
    const shape = this.#shapeOf(own, given, passed.some(isHidden));
    const isOptional =
      isLeftOut ||
      [...own, ...given].some(
        ({ isOptional, type }) => isOptional || (type && membersOf(type).some(isUndefined)),
      );
    return {
      ...fieldOf(nameOf([...own, ...given], at, names), shape, isOptional, []),
      isRest: false,
    };
  }

  #shapeOf(own: Slot[], given: Slot[], isSomeCallHidden: boolean): Shape {
    const { translator } = this;
    const types = own.flatMap(({ type }) => (type && isTelling(type) ? type : []));
    const passed = given.filter(({ type }) => type && isTelling(type) && !isGeneric(type));
    if (types.length > 0) {
      const widest = types.filter(
        (type, at) =>
          !types.some(
            (other, to) => this.#covers(other, type) && (to < at || !this.#covers(type, other)),
          ),
      );
      const fields = widest.map(fieldsOf);
      if (!fields.some((most) => fields.flat().every((name) => most.includes(name))))
        return unknown('its listeners declare different fields');
      const misfits = passed.flatMap((slot) =>
        membersOf(slot.type!)
          .filter((member) => !types.flatMap(membersOf).some((type) => this.#covers(type, member)))
          .map((member) => this.#widened(slot, member)),
      );
      return unionOf([...widest, ...misfits].map((type) => translator.shapeOf(type)));
    }
    if (passed.length > 0 && passed.length === given.length && !isSomeCallHidden) {
      const shape = unionOf(
        passed.map((slot) => translator.shapeOf(this.#widened(slot, slot.type!))),
      );
      if (!isWord(shape, 'null') && !isWord(shape, 'void')) return shape;
    }
    const annotated = [...own, ...given].find(
      ({ type, node }) => type && node && isAnnotated(node),
    );
    const shape = annotated && translator.shapeOf(annotated.type!);
    return shape?.kind === 'unknown' || (shape && own.includes(annotated))
      ? shape
      : unknown(NO_TYPE);
  }

  #fits(type: TS.Type, wanted: TS.Type): boolean {
    // The compiler lets any number pass for a member of an enum.
    const isAnyNumber = type.flags & ts.TypeFlags.Number && wanted.flags & ts.TypeFlags.EnumLike;
    return !isAnyNumber && this.checker.isTypeAssignableTo(type, wanted);
  }

  /** An object that has more fields also fits, but those fields would then be dropped. */
  #covers(wide: TS.Type, narrow: TS.Type): boolean {
    const known = fieldsOf(wide);
    const keepsAll = known.length === 0 || fieldsOf(narrow).every((name) => known.includes(name));
    return keepsAll && this.#fits(narrow, wide);
  }

  /** A literal in one call is a sample of its kind. */
  #widened({ node }: Slot, type: TS.Type): TS.Type {
    const isSample =
      !type.isUnion() ||
      (node && (isInJavaScript(node) || ts.isConditionalExpression(unwrap(node))));
    return this.checker.getWidenedType(
      isSample ? this.checker.getBaseTypeOfLiteralType(type) : type,
    );
  }
}

const isTelling = (type: TS.Type): boolean => !isAny(type) && !(type.flags & ts.TypeFlags.Unknown);
/** None for what is no structure. */
const fieldsOf = (type: TS.Type): string[] =>
  type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
  !type.getNumberIndexType() &&
  !type.getStringIndexType()
    ? type
        .getProperties()
        .filter(({ flags }) => !(flags & ts.SymbolFlags.Method))
        .map(({ name }) => name)
    : [];
const isGeneric = ({ flags }: TS.Type): boolean =>
  (flags & ts.TypeFlags.InstantiableNonPrimitive) !== 0;
const isUndefined = (type: TS.Type): boolean =>
  isAbsence(type) && !(type.flags & ts.TypeFlags.Null);
const isAnnotated = (node: TS.Node): boolean => 'type' in node && node.type !== undefined;

function nameOf(slots: Slot[], at: number, names: Names): string {
  const given = slots
    .map(({ name }) => name?.replace(/^[_$#]+|_+$/g, '') ?? '')
    .find((name) => name !== '' && name !== 'undefined');
  const isObject = slots.some(
    ({ node }) =>
      node &&
      (ts.isObjectLiteralExpression(node) ||
        (ts.isParameter(node) && ts.isObjectBindingPattern(node.name))),
  );
  const fallback = isObject ? 'options' : at === 0 ? 'value' : `value${at + 1}`;
  if (given === undefined) return names.take([fallback]);
  const isKept = isName(given) && /^[a-z]/.test(given);
  return names.take([isKept ? given : camelCase(wordsOf(given), 'value')]);
}
