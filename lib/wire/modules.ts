declare global {
  /** The modules whose `.eipc.d.ts` files are in the program. `eipc types` adds to it. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface EipcModules {}
}

/** Without generated types, any name and any use compile. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = Record<string, any>;

export type ModuleName = [keyof EipcModules] extends [never] ? string : keyof EipcModules;

/** One part of a module's generated description. */
export type ModulePart<
  Name,
  Part extends string,
  Fallback = Untyped,
> = Name extends keyof EipcModules
  ? EipcModules[Name] extends Record<Part, infer Described>
    ? Described
    : never
  : Fallback;

type ErrorsOf<Name> = ModulePart<Name, 'errors', never>;
type SentErrorsOf<Name> = [ModulePart<Name, 'errorsSent', never>] extends [never]
  ? ErrorsOf<Name>
  : ModulePart<Name, 'errorsSent', never>;

type Codes<Errors> = Errors extends unknown ? keyof Errors & string : never;
type DataIn<Errors, Code> = Errors extends unknown ? Errors[Code & keyof Errors] : never;

/** The codes that `error` declares, in any module. */
export type DeclaredCode = Codes<ErrorsOf<keyof EipcModules>>;

export type ErrorData<Code> = [Code] extends [DeclaredCode]
  ? DataIn<ErrorsOf<keyof EipcModules>, Code>
  : unknown;

export type SentErrorData<Code> = DataIn<
  { [Name in keyof EipcModules]: SentErrorsOf<Name> }[keyof EipcModules],
  Code
>;

/** A `.d.ts` file of the first release has no enums. */
type EnumName<Name> = Name extends keyof EipcModules
  ? EipcModules[Name] extends { enums: infer Enums }
    ? keyof Enums
    : never
  : never;

/**
 * A module's enums are not enumerable, which no type can say. TypeScript does not guess the
 * `Object.values` of what includes an interface, so a loop over the module's interfaces compiles.
 * `ThisType` is an empty one that a library's own declarations can name.
 */
export type HidingEnums<Given, Name> = [keyof Given & EnumName<Name>] extends [never]
  ? Given
  : Given & ThisType<unknown>;
