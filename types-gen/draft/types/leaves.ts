// The types that have no parts to describe.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Project } from '../project/program.js';
import { stringLiteral } from '../write/text.js';
import { unknown, word, type Shape } from './shape.js';

export const A_FUNCTION = 'it is a function, which cannot cross';
export const A_PORT = 'it is a port, which eipc does not carry';

const BUILT_IN: Record<string, Shape> = {
  Date: word('date'),
  Uint8Array: word('bytes'),
  Buffer: word('bytes'),
  ArrayBuffer: word('bytes'),
  MessagePort: unknown(A_PORT),
  MessagePortMain: unknown(A_PORT),
  Function: unknown(A_FUNCTION),
};
const GENERIC_DATA = /^(Readonly)?Array$|^__/;

function primitiveOf(type: TS.Type): Shape | undefined {
  const is = (flags: TS.TypeFlags): boolean => (type.flags & flags) !== 0;
  const { TypeFlags } = ts;
  if (type.isStringLiteral()) return word(stringLiteral(type.value) ?? 'string');
  if (type.isNumberLiteral() && Number.isFinite(type.value)) return word(`${type.value}`);
  if (is(TypeFlags.StringLike)) return word('string');
  if (is(TypeFlags.NumberLike)) return word('number');
  if (is(TypeFlags.BigIntLike)) return word('bigint');
  if (is(TypeFlags.Null)) return word('null');
  return is(TypeFlags.VoidLike) ? word('void') : undefined;
}

function whyAny(checker: TS.TypeChecker, type: TS.Type): string {
  const name = checker.typeToString(type);
  // The compiler keeps the name of a type that it could not find.
  if (type.aliasSymbol && name !== 'any') return `${name} could not be resolved`;
  return 'its type is any, or could not be resolved';
}

export function leafOf({ checker, program }: Project, type: TS.Type): Shape | undefined {
  const { flags, symbol } = type;
  const { TypeFlags } = ts;
  if (flags & TypeFlags.Any)
    return type.aliasSymbol?.name === 'Buffer' ? BUILT_IN.Buffer : unknown(whyAny(checker, type));
  if (flags & TypeFlags.Unknown) return unknown('it is declared so');
  if (flags & TypeFlags.Never) return unknown('no value of it was seen');
  if (flags & TypeFlags.BooleanLike) return word(checker.typeToString(type));
  if (type.isUnion()) return undefined;
  // A brand, as in `string & { kind: 'id' }`, exists only for the compiler.
  const primitive = (type.isIntersection() ? type.types : [type]).map(primitiveOf).find(Boolean);
  if (primitive) return primitive;
  if (type.getCallSignatures().length > 0) return unknown(A_FUNCTION);
  if (!symbol || GENERIC_DATA.test(symbol.name)) return undefined;
  const sources = (symbol.declarations ?? []).map((each) => each.getSourceFile());
  const isStandard = sources.some((source) => program.isSourceFileDefaultLibrary(source));
  const isInstalled = sources.some((source) => source.fileName.includes('/node_modules/'));
  if ((isStandard || isInstalled) && Object.hasOwn(BUILT_IN, symbol.name))
    return BUILT_IN[symbol.name];
  const isError =
    type.getProperty('stack') && type.getProperty('message') && type.isClassOrInterface();
  const isOpaque = isStandard || isError || (isInstalled && symbol.flags & ts.SymbolFlags.Class);
  return isOpaque ? unknown(`the schema has no type for ${symbol.name}`) : undefined;
}
