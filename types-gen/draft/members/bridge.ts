// A preload in JavaScript often has its signatures elsewhere, in the app's declaration of `window`.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { lastNameOf, unwrap } from '../syntax.js';

/** The keys that lead from `window` to a function that stands in a call of `exposeInMainWorld`. */
function keysTo(node: TS.Node): string[] | undefined {
  const { parent } = node;
  if (unwrap(parent) !== parent) return keysTo(parent);
  if (ts.isCallExpression(parent)) {
    const [key] = lastNameOf(parent.expression) === 'exposeInMainWorld' ? parent.arguments : [];
    return key && ts.isStringLiteralLike(key) ? [key.text] : undefined;
  }
  const member = ts.isMethodDeclaration(node) ? node : parent;
  if (!ts.isMethodDeclaration(member) && !ts.isPropertyAssignment(member)) return undefined;
  const keys = keysTo(member.parent);
  return keys && [...keys, lastNameOf(member.name) ?? ''];
}

/** The parameter as pages are told of it. */
export function declaredOnWindow(
  checker: TS.TypeChecker,
  parameter: TS.ParameterDeclaration,
): TS.Type | undefined {
  const keys = keysTo(parameter.parent);
  const window = keys && checker.resolveName('Window', undefined, ts.SymbolFlags.Type, false);
  if (!window) return undefined;
  const typeOf = (symbol: TS.Symbol | undefined): TS.Type | undefined =>
    symbol && checker.getTypeOfSymbolAtLocation(symbol, parameter);
  let type: TS.Type | undefined = checker.getDeclaredTypeOfSymbol(window);
  for (const key of keys) type = typeOf(type?.getNonNullableType().getProperty(key));
  const [signature, overload] = type?.getNonNullableType().getCallSignatures() ?? [];
  const declared = signature?.parameters[parameter.parent.parameters.indexOf(parameter)];
  const isRest = (declared?.valueDeclaration as TS.ParameterDeclaration | undefined)
    ?.dotDotDotToken;
  return overload || Boolean(isRest) !== Boolean(parameter.dotDotDotToken)
    ? undefined
    : typeOf(declared);
}
