// Plays a compromised process: the page can send anything, and hears everything that arrives.
import { contextBridge, ipcRenderer } from 'electron';

const heard = [];
const ports = new Map();
let welcome;

// eipc takes the methods of the class, whatever the instance has.
const methods = Object.getPrototypeOf(ipcRenderer);
const { emit, sendSync, invoke } = ipcRenderer;
ipcRenderer.emit = (channel, event, ...args) => {
  heard.push(args);
  return emit.call(ipcRenderer, channel, event, ...args);
};
methods.sendSync = (channel, ...args) => {
  const reply = sendSync.call(ipcRenderer, channel, ...args);
  if (channel === 'eipc:hello') welcome = reply;
  heard.push(reply);
  return reply;
};
methods.invoke = async (...args) => {
  const reply = await invoke.apply(ipcRenderer, args);
  heard.push(reply);
  return reply;
};
globalThis.MessageChannel = class extends MessageChannel {
  constructor() {
    super();
    this.port1.addEventListener('message', ({ data }) => heard.push(['port', data]));
  }
};

const show = (value) => JSON.stringify(value) ?? '';
/** What comes in a Set has crossed the bridge by structured clone, holes and all. */
const unwrap = (value) => (value instanceof Set && value.size === 1 ? [...value][0] : value);

contextBridge.exposeInMainWorld('raw', {
  welcome: () => welcome,
  /** Sends on a port that it opens under this identity. */
  post(identity, packet) {
    if (!ports.has(show(identity))) {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('close', () => heard.push('port closed'));
      port1.start();
      ports.set(show(identity), port1);
      ipcRenderer.postMessage('eipc:port', identity, [port2]);
    }
    ports.get(show(identity)).postMessage(unwrap(packet));
  },
  /** The same on a port that is never read. */
  postUnread(identity, packet) {
    if (!ports.has(show(identity))) {
      const { port1, port2 } = new MessageChannel();
      ports.set(show(identity), port1);
      ipcRenderer.postMessage('eipc:port', identity, [port2]);
    }
    ports.get(show(identity)).postMessage(packet);
  },
  hear: (data) => void heard.push(['port', data]),
  heard: () => show(heard),
  send: (...args) => ipcRenderer.send(...args.map(unwrap)),
  sendSync: (...args) => show(ipcRenderer.sendSync(...args.map(unwrap))),
  invoke: (...args) => ipcRenderer.invoke(...args.map(unwrap)).then(show, (error) => error.message),
});

// After the hooks above, so not a static import.
// eslint-disable-next-line @typescript-eslint/no-require-imports
require('eipc/preload');
