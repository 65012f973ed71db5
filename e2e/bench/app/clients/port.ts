/** A port to main, held in the page's own world. The preload only hands on its other end. */
export function openPort(channel: string): MessagePort {
  const { port1, port2 } = new MessageChannel();
  window.postMessage({ portFor: channel }, location.origin, [port2]);
  return port1;
}
