// For pages with the hostile preload: packets made by hand, and an ear on the page's own port.
export const [CALL, RESULT, CANCEL, WATCH] = [0, 1, 3, 9];
export const [LISTEN, HEARD] = [14, 15];

if (window.raw) {
  window.MessageChannel = class extends MessageChannel {
    constructor() {
      super();
      this.port1.addEventListener('message', ({ data }) => window.raw.hear(data));
      window.ownPort = this.port1;
    }
  };
}

/** Main takes a packet with no number at once. */
export const packetOf = (...messages) => [0, 0, ...messages.flat()];
export const message = (type, id, route, ...leaves) => [type, id, route, leaves.length, ...leaves];
export const call = (id, route, ...leaves) => message(CALL, id, route, null, ...leaves);

/** The route of the store in the stage's vault. */
const LEDGER = 2;

/** Calls routes 0 to 9 by every way, as both sides, under a token. Gives all that the page heard. */
export async function probe(token = window.raw.welcome()?.token) {
  const { raw } = window;
  for (let route = 0, id = 100; route < 10; route++) {
    for (const side of [0, 1]) {
      // A store's read has one leaf more, and a malformed call would get the page cut off.
      const next = () => packetOf(call((id += 2) + side, route, ...(route === LEDGER ? [0] : [])));
      raw.post([token, side], next());
      raw.sendSync('eipc:sync', [token, side], next());
      await raw.invoke('eipc:call', [token, side], next());
      raw.send('eipc:notice', [token, side], packetOf(message(WATCH, 0, route)));
    }
  }
  await new Promise((resolve) => setTimeout(resolve, 30));
  return raw.heard();
}
