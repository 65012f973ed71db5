// The public types of the utility entry.
import type { ModulePart, Untyped } from '../wire/modules.js';

/** What an implementation in a utility process gets after its declared arguments. */
export interface UtilityCall {
  /** Both are empty for a call that main makes through `methods`. */
  readonly origin: string;
  readonly url: string;
  /** Aborts when the page cancels the call or goes away. */
  readonly signal: AbortSignal;
  /** Stands for the page in `to` and `except`, until it goes. It is 0 for main. */
  readonly pageId: number;
}

export interface ServeOptions {
  /** The schemas of each `zod_reference`, as for `registerSchema`. */
  references?: object;
  /** Gives the error that the page gets in place of what an implementation threw. */
  maskError?(
    error: unknown,
    call: UtilityCall & { interface: string; member: string; args: readonly unknown[] },
  ): unknown;
}

/** An implementation's type, with the `call` of a utility process. An app's own members stay. */
export type InUtility<Implementation> = {
  [Name in keyof Implementation]: Implementation[Name] extends (...args: infer Args) => infer Result
    ? Args extends [...infer Declared, { signal: AbortSignal }]
      ? (...args: [...Declared, call: UtilityCall]) => Result
      : Implementation[Name]
    : Implementation[Name];
};

type Aimed<Dispatcher> = Dispatcher extends { to(target: never): infer Events }
  ? Omit<Dispatcher, 'to' | 'except'> & {
      to(pageId: number | readonly number[]): Events;
      except(pageId: number | readonly number[]): Events;
    }
  : Dispatcher;

/** A [RendererAPI] interface as a utility process sees it. */
export interface UtilityApi<Implementation, Dispatcher> {
  setImplementation(implementation: InUtility<Implementation>): Aimed<Dispatcher>;
  getDispatcher(): Aimed<Dispatcher> | undefined;
}

type Interfaces<Described> = {
  [
    Name in keyof Described as Described[Name] extends { dispatcher: unknown } ? Name : never
  ]: Described[Name] extends { implementation: infer Own; dispatcher: infer Dispatcher }
    ? UtilityApi<Own, Dispatcher>
    : never;
};

export type ServedModule<Name> = Name extends keyof EipcModules
  ? Interfaces<ModulePart<Name, 'main'>> & ModulePart<Name, 'enums'>
  : Untyped;
