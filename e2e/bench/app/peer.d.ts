// The benchmark generates these modules, with @marshallofsound/ipc, each time it runs.
declare module 'peer/preload';
declare module 'peer/main' {
  export const Loads: import('eipc/main').RendererApi<object, import('./contenders.js').Dispatcher>;
}
