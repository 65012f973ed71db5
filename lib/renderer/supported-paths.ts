// The names that `supports` takes. A recursive type has no end of them, so these types follow the
// one path that was written, and list only the names that could come next.
import type { ModulePart } from '../wire/modules.js';

/** An older `.d.ts` file names no arguments, so whatever follows a member passes. */
interface Unchecked {
  [anyName: string]: Unchecked;
}

type IsSame<A, B> = [keyof A, keyof B, A, B] extends [keyof B, keyof A, B, A] ? true : false;

/** An interface's type does not say what it is called, so it is looked up by its members. */
type MembersIn<Interfaces, Members, Api> = [Members] extends [never]
  ? never
  : {
      [Name in keyof Members & keyof Interfaces]: IsSame<Interfaces[Name], Api> extends true
        ? Members[Name]
        : never;
    }[keyof Members & keyof Interfaces];

type DescribedMembers<Api, Module = keyof EipcModules> = Module extends unknown
  ? MembersIn<ModulePart<Module, 'renderer'>, ModulePart<Module, 'members'>, Api>
  : never;

type EventName<Key> = Key extends `on${infer Event}` ? Event | Uncapitalize<Event> : never;
type QuestionName<Api> = Api extends { setImplementation(implementation: infer Answers): unknown }
  ? keyof Answers
  : never;

type MembersOf<Api, Described = DescribedMembers<Api>> = [Described] extends [never]
  ? Record<keyof Api | EventName<keyof Api> | QuestionName<Api>, Unchecked>
  : Described | Record<keyof Api, unknown>;

/** `key=value` stays in the structure, and leaves out the branches of a union that lack the value. */
type ChoiceSteps<Whole, Key extends string, Value> = Value extends string | number
  ? string extends Value
    ? never
    : number extends Value
      ? never
      : [`${Key}=${Value}`, Whole]
  : never;

type FieldSteps<Whole, Key = keyof Whole> = Key extends keyof Whole & (string | number)
  ? [Whole[Key]] extends [never]
    ? never
    : | [`${Key}`, Whole[Key]]
      | (string extends Key ? never : ChoiceSteps<Whole, `${Key}`, Whole[Key]>)
  : never;

/** Each name that can come next, with what it leads to. The count ends an array that holds itself. */
type Steps<Value, Arrays extends 0[] = []> = Value extends readonly (infer Item)[]
  ? number extends Value['length']
    ? Arrays['length'] extends 8
      ? never
      : Steps<Item, [...Arrays, 0]>
    : FieldSteps<Value, keyof Value & `${number}`>
  : Value extends Date | ArrayBufferView | { arrayBuffer(): unknown }
    ? never
    : Value extends object
      ? FieldSteps<Value>
      : never;

/** Not `infer Name extends string`, which the TypeScript 4.5 of Forge's templates cannot parse. */
type PathsAlong<Step, Path> = Step extends [infer Name, infer Next]
  ? PathsThrough<Name & string, Next, Path>
  : never;

/** Holds `Path` if it is right, and otherwise the names that fit where it goes wrong. */
type PathsThrough<Name extends string, Next, Path> = string extends Name
  ? Path extends `${infer Key}.${infer Rest}`
    ? `${Key}.${PathsAlong<Steps<Next>, Rest>}`
    : Path & string
  : Path extends `${Name}.${infer Rest}`
    ? Name | `${Name}.${PathsAlong<Steps<Next>, Rest>}`
    : Name;

type PathsOf<Api, Path> = PathsAlong<Steps<MembersOf<Required<NonNullable<Api>>>>, Path>;

/** Without generated types an interface is `any`, and every name passes. */
export type CheckedPath<Api, Path extends string> = 0 extends 1 & Api
  ? Path
  : [NonNullable<Api>] extends [never]
    ? Path
    : Path extends PathsOf<Api, Path>
      ? Path
      : PathsOf<Api, Path>;
