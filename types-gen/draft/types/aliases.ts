// The compiler flattens `Mode | undefined` into its members. This finds the app's name for them again.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Project } from '../project/program.js';

export const isAbsence = ({ flags }: TS.Type): boolean =>
  (flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;

export const membersOf = (type: TS.Type): TS.Type[] => (type.isUnion() ? type.types : [type]);

export class UnionNames {
  readonly #ids = new Map<TS.Type, number>();
  readonly #byMembers = new Map<string, TS.Symbol[]>();

  constructor({ sources, checker }: Project) {
    for (const statement of sources.flatMap(({ statements }) => [...statements])) {
      const isUnion =
        ts.isTypeAliasDeclaration(statement) &&
        !statement.typeParameters &&
        ts.isUnionTypeNode(statement.type);
      const symbol = isUnion ? checker.getSymbolAtLocation(statement.name) : undefined;
      const members = symbol ? membersOf(checker.getDeclaredTypeOfSymbol(symbol)) : [];
      if (members.length < 2 || members.some(isAbsence)) continue;
      const key = this.#keyOf(members);
      this.#byMembers.set(key, [...(this.#byMembers.get(key) ?? []), symbol!]);
    }
  }

  /** Nothing where two aliases have these members, or where they are as plain as `string | number`. */
  find(members: TS.Type[]): TS.Symbol | undefined {
    const { String, Number, BooleanLike } = ts.TypeFlags;
    if (members.every(({ flags }) => flags & (String | Number | BooleanLike))) return undefined;
    const found = this.#byMembers.get(this.#keyOf(members));
    return found?.length === 1 ? found[0] : undefined;
  }

  #keyOf(members: TS.Type[]): string {
    for (const member of members) if (!this.#ids.has(member)) this.#ids.set(member, this.#ids.size);
    return `${members.map((member) => this.#ids.get(member)).sort()}`;
  }
}
