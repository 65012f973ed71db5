import type TS from 'typescript';
import type { Project } from '../project/program.js';

/** The `T` of TypeScript's own `Partial<T>`. */
export function wholeOf({ program }: Project, type: TS.Type): TS.Type | undefined {
  const { name, declarations = [] } = type.aliasSymbol ?? {};
  const isOwn = declarations.some((each) =>
    program.isSourceFileDefaultLibrary(each.getSourceFile()),
  );
  return name === 'Partial' && isOwn ? type.aliasTypeArguments?.[0] : undefined;
}
