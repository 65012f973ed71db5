// The public types of the main entry.
import type { WebContents, WebFrameMain } from 'electron';
import type { EipcErrorCode } from '../wire/errors.js';
import type { ModuleName, ModulePart, Untyped } from '../wire/modules.js';

declare global {
  /** What an implementation gets after its declared arguments. */
  interface EipcCall {
    readonly sender: WebContents;
    readonly frame: WebFrameMain;
    readonly origin: string;
    readonly url: string;
    /** Aborts when the page cancels the call or goes away. */
    readonly signal: AbortSignal;
  }
}

/** A call that has passed the access and argument checks. */
export interface Call extends EipcCall {
  readonly interface: string;
  readonly member: string;
  readonly args: readonly unknown[];
}

/** `next()` runs the rest and gives what it returns: a value, a promise or a stream's generator. */
export type Middleware = (call: Call, next: () => unknown) => unknown;

export interface Refusal {
  code: EipcErrorCode;
  interface: string;
  member: string;
  /** The frame's real origin: "null" if it is opaque, or if the page is gone. */
  origin: string;
  reason: string;
}

export interface Limits {
  /** Bytes in one message from a page. Default: 64 MiB. */
  maxBytes: number;
  /** Levels of nesting in one message from a page. Default: 256. */
  maxDepth: number;
  /** Values in one message from a page. Default: 4 million. */
  maxValues: number;
  /** Unfinished calls and open streams of one page. Default: 50,000. */
  maxPending: number;
}

export interface RegisterOptions<Name extends string = string> {
  /** Which module, where the input holds several. */
  module?: Name;
  /** The schemas of each `zod_reference`, by their `schema` name. */
  references?: object;
  /** The branch of environment validators. A packaged app defaults to `production`. */
  environment?: string;
  limits?: Partial<Limits>;
  onRefused?(refusal: Refusal): void;
  /** Gives the error that the page gets in place of what an implementation threw. */
  maskError?(error: unknown, call: Call): unknown;
  /** The first is outermost. */
  middleware?: Middleware | readonly Middleware[];
}

type OneSchema = string | URL | { source: string; filename?: string };

/** A file or folder (relative to the app's path), a file URL, inlined text, or several of these. */
export type SchemaInput = OneSchema | readonly OneSchema[];

export type Target = WebContents | WebFrameMain;

/** A [RendererAPI] interface as main sees it. */
export interface RendererApi<Implementation, Dispatcher> {
  /** Serves every page that passes the validator and has no implementation of its own. */
  setImplementation(implementation: Implementation): Dispatcher;
  /** Serves one window's pages, or one frame. */
  for(target: Target): { setImplementation(implementation: Implementation): Dispatcher };
  getDispatcher(target?: Target): Dispatcher | undefined;
}

/** A [MainAPI] interface as main sees it. */
export interface MainApi<Methods> {
  /** Calls the page in a frame, or in a window's main frame. */
  for(target: Target): Methods;
}

type Interfaces<Described> = {
  [Name in keyof Described]: Described[Name] extends {
    implementation: infer Implementation;
    dispatcher: infer Dispatcher;
  }
    ? RendererApi<Implementation, Dispatcher>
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

type ModulesAt<Path> = {
  [Name in keyof EipcModules]: [Extract<Path, EndingIn<ModulePart<Name, 'paths'>>>] extends [never]
    ? never
    : Name;
}[keyof EipcModules];

type OrElse<First, Second> = [First] extends [never] ? Second : First;

/** The module named by the option, else by the path, else the only one there is. */
export type RegisteredModule<Input, Name> = [keyof EipcModules] extends [never]
  ? Untyped
  : Interfaces<ModulePart<OrElse<Name, OrElse<ModulesAt<PathsIn<Input>>, ModuleName>>, 'main'>>;
