// The build puts this in the place of the global. contextBridge carries only native promises, and
// one of a library that has replaced the global would never settle in the page.
const NativePromise = (async () => {})().constructor as PromiseConstructor;

export { NativePromise as Promise };
