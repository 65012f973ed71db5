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
