// The public types of the main entry.
import type { ForkOptions, WebContents, WebFrameMain } from 'electron';
import type { HidingEnums, ModuleName, ModulePart, Untyped } from '../wire/modules.js';

declare global {
  interface EipcCall {
    readonly sender: WebContents;
    readonly frame: WebFrameMain;
  }

  /** What a dispatcher's `to` and `except` take. */
  interface EipcTargets {
    target: Target | readonly Target[];
  }
}

/** Any string. The pattern keeps a literal's type, as `const` would from TypeScript 5 on. */
type Path = `${string}.eipc` | (string & {});

type OneSchema = Path | URL | { source: string; filename?: Path };

/** A file or folder (relative to the app's path), a file URL, inlined text, or several of these. */
export type SchemaInput = OneSchema | readonly OneSchema[];

export type Target = WebContents | WebFrameMain;

/** A [RendererAPI] interface as main sees it. */
export interface RendererApi<Implementation, Dispatcher, Methods = Untyped> {
  /** Serves every page that passes the validator and has no implementation of its own. */
  setImplementation(implementation: Implementation): Dispatcher;
  /** Serves one window's pages, or one frame. */
  for(target: Target): { setImplementation(implementation: Implementation): Dispatcher };
  getDispatcher(target?: Target): Dispatcher | undefined;
  /** In place of `setImplementation`: serves it from a utility process, whose entry calls `serve`. */
  runIn(entry: string | URL, options?: ForkOptions): EndingHandle<Methods>;
}

export interface UtilityHandle<Methods> {
  /** Calls the process from main. A [Sync] method gives a promise here. */
  readonly methods: Methods;
  /** Stops serving pages. The process ends with the last of its interfaces. */
  dispose(): void;
}

export interface EndingHandle<Methods> extends UtilityHandle<Methods> {
  /**
   * Stops serving pages. The process ends with the last of its interfaces, and the promise settles
   * once it has. It counts as `void` too, so that a caller need not take it.
   */
  dispose(): Promise<void> & void;
}

type CalledFromMain<InPage, Implementation> = {
  [Name in keyof InPage & keyof Implementation]: InPage[Name] extends (
    ...args: infer Args
  ) => infer Result
    ? (...args: Args) => Result extends AsyncIterable<unknown> ? Result : Promise<Awaited<Result>>
    : never;
};

/** A [MainAPI] interface as main sees it. */
export interface MainApi<Methods> {
  /** Calls the page in a frame, or in a window's main frame. */
  for(target: Target): Methods;
}

type Interfaces<Described, InPage> = {
  [Name in keyof Described]: Described[Name] extends {
    implementation: infer Implementation;
    dispatcher: infer Dispatcher;
  }
    ? RendererApi<
        Implementation,
        Dispatcher,
        CalledFromMain<InPage[Name & keyof InPage], Implementation>
      >
    : MainApi<Described[Name] extends { methods: infer Methods } ? Methods : never>;
};

type PathsIn<Input> = Input extends readonly (infer Item)[]
  ? PathsIn<Item>
  : Input extends { filename: infer Filename }
    ? Filename
    : Input;

type EndingIn<Last> = Last extends string
  ? `${'' | `${string}${'/' | '\\'}`}${Last}${'' | '/'}`
  : never;

type ModulesAt<Paths> = {
  [Name in keyof EipcModules]: [Extract<Paths, EndingIn<ModulePart<Name, 'paths'>>>] extends [never]
    ? never
    : Name;
}[keyof EipcModules];

type OrElse<First, Second> = [First] extends [never] ? Second : First;

type InMain<Name> = Name extends unknown
  ? HidingEnums<
      Interfaces<ModulePart<Name, 'main'>, ModulePart<Name, 'renderer'>> &
        OrElse<ModulePart<Name, 'enums'>, unknown>,
      Name
    >
  : never;

/** The module named by the option, else by the path, else the only one there is. */
export type RegisteredModule<Input, Name> = [keyof EipcModules] extends [never]
  ? Untyped
  : InMain<OrElse<Name, OrElse<ModulesAt<PathsIn<Input>>, ModuleName>>>;
