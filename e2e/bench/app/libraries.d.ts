// The benchmark installs or generates these modules when it runs, so a fresh clone has no types
// for them. Only what it uses is declared.
declare module 'peer/preload';
declare module 'peer/main' {
  import type { RendererApi } from 'eipc/main';

  export const Loads: RendererApi<object, { dispatchTick(index: number): void }>;
  export const Shared: RendererApi<object, { updateTableStore(rows: unknown[]): void }>;
}

declare module 'comlink' {
  export interface Endpoint {
    postMessage(message: unknown): void;
    addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
    removeEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
    start(): void;
  }
  export function expose(value: object, endpoint: Endpoint): void;
  export function wrap<Remote>(endpoint: Endpoint): Remote;
}

declare module '@orpc/server' {
  export const os: {
    handler<Input>(handle: (call: { input: Input; signal?: AbortSignal }) => unknown): object;
  };
  export class EventPublisher<Events> {
    constructor(options: { maxBufferedEvents: number });
    publish<Name extends keyof Events>(name: Name, payload: Events[Name]): void;
    subscribe(name: keyof Events, options: { signal?: AbortSignal }): AsyncIterable<unknown>;
  }
}
declare module '@orpc/server/message-port' {
  export class RPCHandler {
    constructor(router: object, options: { experimental_transfer?: () => object[] });
    upgrade(port: Electron.MessagePortMain): void;
  }
}
declare module '@orpc/client' {
  export function createORPCClient<Client>(link: object): Client;
}
declare module '@orpc/client/message-port' {
  export class RPCLink {
    constructor(options: { port: MessagePort; experimental_transfer?: () => object[] });
  }
}

declare module '@trpc/server' {
  interface Procedure<Input> {
    input<Parsed>(parse: (input: unknown) => Parsed): Procedure<Parsed>;
    query(resolve: (call: { input: Input }) => unknown): object;
    subscription(resolve: (call: { input: Input }) => object): object;
  }
  export const initTRPC: {
    create(): { procedure: Procedure<undefined>; router(procedures: object): object };
  };
}
declare module '@trpc/server/observable' {
  export function observable<Value>(
    subscribe: (observer: { next(value: Value): void }) => () => void,
  ): object;
}
declare module '@trpc/client' {
  export function createTRPCClient<Client>(options: { links: object[] }): Client;
}
declare module 'trpc-electron/main' {
  export function createIPCHandler(options: {
    router: object;
    windows: Electron.BrowserWindow[];
  }): void;
  export function exposeElectronTRPC(): void;
}
declare module 'trpc-electron/renderer' {
  export function ipcLink(): object;
}

declare module 'zustand/vanilla' {
  export function createStore<State>(create: () => State): { setState(state: State): void };
}
declare module '@zubridge/electron/main' {
  export function createZustandBridge(store: object): {
    subscribe(windows: Electron.WebContents[]): void;
  };
}
declare module '@zubridge/electron/preload' {
  export function preloadBridge(): { handlers: object };
}
declare module '@zubridge/electron' {
  export function createUseStore<State>(): { subscribe(listener: (state: State) => void): void };
}
