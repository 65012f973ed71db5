// The benchmark generates these modules, with @marshallofsound/ipc, each time it runs.
declare module 'peer/preload';
declare module 'peer/main' {
  import type { RendererApi } from 'eipc/main';

  export const Loads: RendererApi<object, { dispatchTick(index: number): void }>;
  export const Shared: RendererApi<object, { updateTableStore(rows: unknown[]): void }>;
}
