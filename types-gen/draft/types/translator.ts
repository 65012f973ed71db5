// Turns the compiler's types into the schema's. Where the two differ, the schema's is the wider.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { capitalised, isName, Names, pascalCase, wordsOf } from '../names.js';
import type { Project } from '../project/program.js';
import { stringLiteral } from '../write/text.js';
import { isAbsence, membersOf, UnionNames } from './aliases.js';
import { A_FUNCTION, leafOf } from './leaves.js';
import { wholeOf } from './partials.js';
import { fieldOf, isWord, unionOf, unknown, whyUnknown, word } from './shape.js';
import type { Declaration, Field, Shape } from './shape.js';

/** Of types without a name, one inside another. A generic type can unfold without end. */
const MAX_NESTING = 10;
const MAX_INSTANCES = 30;

export function docOf(checker: TS.TypeChecker, symbol: TS.Symbol | undefined): string[] {
  const text = ts.displayPartsToString(symbol?.getDocumentationComment(checker)).trim();
  return text === '' ? [] : text.split(/\r\n?|\n/);
}

export class Translator {
  readonly declarations: Declaration[] = [];
  readonly #checker: TS.TypeChecker;
  readonly #unionNames: UnionNames;
  readonly #declared = new Map<TS.Type | TS.Symbol, Shape>();
  readonly #instances = new Map<TS.Symbol, number>();
  /** The types that are being described, back to the last one with a name. */
  #open: TS.Type[] = [];

  constructor(
    private readonly project: Project,
    private readonly names: Names,
  ) {
    this.#checker = project.checker;
    this.#unionNames = new UnionNames(project);
  }

  shapeOf(given: TS.Type): Shape {
    const isGeneric =
      given.flags & ts.TypeFlags.Instantiable && !(given.flags & ts.TypeFlags.StringLike);
    const type = isGeneric ? this.#checker.getBaseConstraintOfType(given) : given;
    // A constraint names only the fields that a value has at least.
    const isOpen =
      isGeneric && type && type.flags & ts.TypeFlags.Object && !type.getNumberIndexType();
    if (!type || isOpen)
      return unknown(`it is the generic type ${this.#checker.typeToString(given)}`);
    const known = this.#declared.get(type) ?? leafOf(this.project, type);
    if (known) return known;
    if (this.#open.includes(type) || this.#open.length >= MAX_NESTING)
      return unknown('it is recursive or very deep, and has no name');
    this.#open.push(type);
    const shape = type.isUnion() ? this.#union(type) : (this.#list(type) ?? this.#object(type));
    this.#open.pop();
    return shape;
  }

  #nameFor(symbol: TS.Symbol, suffix = ''): string {
    const own = symbol.name === 'default' ? symbol.declarations?.[0] : undefined;
    const text = (own as TS.NamedDeclaration | undefined)?.name?.getText() ?? symbol.name;
    const name = (isName(text) ? capitalised(text) : pascalCase(wordsOf(text), 'type')) + suffix;
    return this.names.take([name], (each) => [each, `${each}Sent`]);
  }

  /** The name comes first, so that a type can hold itself. */
  #declare(
    key: TS.Type | TS.Symbol,
    symbol: TS.Symbol,
    kind: 'structure' | 'union',
    describe: () => Shape,
    suffix?: string,
  ): Shape {
    if (this.#declared.has(key)) return this.#declared.get(key)!;
    const name = this.#nameFor(symbol, suffix);
    const declaration = { kind, name, comments: docOf(this.#checker, symbol), shape: word(name) };
    this.#declared.set(key, word(name));
    this.declarations.push(declaration);
    const open = this.#open;
    this.#open = [];
    declaration.shape = describe();
    this.#open = open;
    if (kind === 'union') declaration.comments.push(...whyUnknown('It', declaration.shape));
    return word(name);
  }

  #union(type: TS.UnionType): Shape {
    const absent = type.types.filter(isAbsence);
    const present = type.types.filter((each) => !isAbsence(each));
    const isOwnAlias =
      absent.length === 0 && !type.aliasTypeArguments && !(type.flags & ts.TypeFlags.EnumLike);
    const symbol = (isOwnAlias && type.aliasSymbol) || this.#unionNames.find(present);
    const describe = (): Shape => unionOf(this.#branches(present));
    const shape = symbol ? this.#declare(symbol, symbol, 'union', describe) : describe();
    return unionOf([
      ...(present.length > 0 ? [shape] : []),
      ...absent.map((each) => this.shapeOf(each)),
    ]);
  }

  /** The members of a whole enum give way to its name. */
  #branches(members: TS.Type[]): Shape[] {
    return members.map((member) => {
      if (!(member.flags & ts.TypeFlags.EnumLike)) return this.shapeOf(member);
      const whole = this.#checker.getBaseTypeOfLiteralType(member);
      const isWhole = membersOf(whole).every((each) => members.includes(each));
      return isWhole ? this.#enum(whole) : this.shapeOf(member);
    });
  }

  #enum(type: TS.Type): Shape {
    const { symbol } = type;
    const members = membersOf(type);
    const text = symbol.declarations?.map((each) => each.getText()).join() ?? '';
    // Flags are combined into numbers that no member has.
    if (/=[^,\n]*(<<|\|)/.test(text) && !members.some((each) => each.isStringLiteral()))
      return word('number');
    const values = members.map((each) =>
      each.isStringLiteral() ? stringLiteral(each.value) : undefined,
    );
    if (values.includes(undefined))
      return this.#declare(symbol, symbol, 'union', () =>
        unionOf(members.map((each) => this.shapeOf(each))),
      );
    if (!this.#declared.has(symbol)) {
      const [name, names] = [this.#nameFor(symbol), new Names(['__proto__'])];
      const options = members.map(({ symbol: own }, at) => ({
        name: names.take([isName(own.name) ? own.name : pascalCase(wordsOf(own.name), 'option')]),
        value: values[at]!,
        comments: docOf(this.#checker, own),
      }));
      this.declarations.push({
        kind: 'enum',
        name,
        comments: docOf(this.#checker, symbol),
        options,
      });
      this.#declared.set(symbol, word(name));
    }
    return this.#declared.get(symbol)!;
  }

  #list(type: TS.Type): Shape | undefined {
    const checker = this.#checker;
    if (checker.isTupleType(type)) {
      const { combinedFlags, elementFlags } = (type as TS.TupleTypeReference).target;
      const items = checker
        .getTypeArguments(type as TS.TypeReference)
        .slice(0, elementFlags.length);
      const parts = items.map((each) => this.shapeOf(each));
      if (parts.length === 0) return { kind: 'array', inner: unknown('no item of it was seen') };
      const hasOneLength = !(combinedFlags & ts.ElementFlags.NonRequired);
      return hasOneLength ? { kind: 'tuple', parts } : { kind: 'array', inner: unionOf(parts) };
    }
    const item =
      type.getProperty('length') && type.getProperty('slice') && type.getNumberIndexType();
    if (!item) return undefined;
    return this.#throughAlias(type, () => ({ kind: 'array', inner: this.shapeOf(item) }));
  }

  /** A list or a record keeps the name that the app gave it, by which it may hold itself. */
  #throughAlias(type: TS.Type, describe: () => Shape): Shape {
    const symbol = type.aliasTypeArguments ? undefined : type.aliasSymbol;
    return symbol ? this.#declare(type, symbol, 'union', describe) : describe();
  }

  #object(type: TS.Type): Shape {
    const checker = this.#checker;
    const properties = checker.getPropertiesOfType(type).filter(isData);
    const indexed = checker.getIndexInfosOfType(type).map((each) => each.type);
    if (indexed.length > 0) {
      const values = [...indexed, ...properties.map((each) => this.#typeOf(each))];
      return this.#throughAlias(type, () => ({
        kind: 'record',
        inner: unionOf(values.map((each) => this.shapeOf(each))),
      }));
    }
    if (properties.length === 0) return unknown(`${checker.typeToString(type)} names no fields`);
    if (properties.some(({ name }) => !stringLiteral(name)))
      return unknown('the name of a field cannot be written in a schema');
    const partial = this.#partial(type, properties);
    if (partial) return partial;
    const describe = (): Shape => ({
      kind: 'object',
      fields: properties.flatMap((each) => this.#field(each)),
    });
    const isNamed = type.symbol?.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    const isOwnAlias = type.aliasSymbol?.declarations?.some(
      (each) => !this.project.program.isSourceFileDefaultLibrary(each.getSourceFile()),
    );
    const symbol = isOwnAlias ? type.aliasSymbol : isNamed ? type.symbol : undefined;
    if (!symbol) return describe();
    const count = (this.#instances.get(symbol) ?? 0) + 1;
    if (count > MAX_INSTANCES) return unknown(`${symbol.name} is generic, and has too many forms`);
    this.#instances.set(symbol, count);
    return this.#declare(type, symbol, 'structure', describe, this.#suffixOf(type));
  }

  /** Nothing where the fields are better written out, or have to be. */
  #partial(type: TS.Type, properties: TS.Symbol[]): Shape | undefined {
    const whole = wholeOf(this.project, type);
    if (!whole) return undefined;
    // A change may set what is a getter or a method of the whole, whose structure has no such field.
    if (this.#checker.getPropertiesOfType(whole).filter(isData).length < properties.length)
      return undefined;
    const inner = this.shapeOf(whole);
    if (whole.flags & ts.TypeFlags.Instantiable) return inner;
    const isStructure = this.declarations.some(
      ({ kind, name }) => kind === 'structure' && isWord(inner, name),
    );
    return isStructure ? { kind: 'partial', inner } : undefined;
  }

  /** `Page<Note>` is named PageOfNote. */
  #suffixOf(type: TS.Type): string {
    const { target } = type as Partial<TS.TypeReference>;
    const own =
      target?.typeParameters?.length && this.#checker.getTypeArguments(type as TS.TypeReference);
    const [first] = type.aliasTypeArguments ?? (own || []);
    const text = first ? this.#checker.typeToString(first) : '';
    return /^\w{1,30}$/.test(text) ? `Of${capitalised(text)}` : '';
  }

  #typeOf(property: TS.Symbol): TS.Type {
    return this.#checker.getTypeOfSymbolAtLocation(property, this.project.sources[0]!);
  }

  #field(property: TS.Symbol): Field[] {
    const shape = this.shapeOf(this.#typeOf(property));
    const isOptional = (property.flags & ts.SymbolFlags.Optional) !== 0;
    const comments = [...docOf(this.#checker, property), ...whyUnknown('This', shape)];
    // A value that has one cannot be sent today, so what is sent lacks it.
    const isFunction = shape.kind === 'unknown' && shape.why === A_FUNCTION;
    const mayBeUndefined =
      shape.kind === 'unknown' && membersOf(this.#typeOf(property)).some(isAbsence);
    return [fieldOf(property.name, shape, isOptional || isFunction || mayBeUndefined, comments)];
  }
}

/** Structured clone leaves out what an instance inherits, its private names, and symbols. */
function isData({ flags, escapedName }: TS.Symbol): boolean {
  const isInherited = flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor);
  return !isInherited && !/^__[@#]/.test(escapedName as string);
}
