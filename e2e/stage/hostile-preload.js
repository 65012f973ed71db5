// Plays a compromised process: the page can send anything, and hears everything that arrives.
import { contextBridge, ipcRenderer } from 'electron';

const heard = [];
const ports = new Map();
let welcome;

const { emit, sendSync, invoke } = ipcRenderer;
ipcRenderer.emit = (channel, event, ...args) => {
  heard.push(args);
  return emit.call(ipcRenderer, channel, event, ...args);
};
ipcRenderer.sendSync = (channel, ...args) => {
  const reply = sendSync.call(ipcRenderer, channel, ...args);
  if (channel === 'eipc:hello') welcome = reply;
  heard.push(reply);
  return reply;
};
ipcRenderer.invoke = async (...args) => {
  const reply = await invoke.apply(ipcRenderer, args);
  heard.push(reply);
  return reply;
};

const show = (value) =>
  JSON.stringify(value, (_, part) => (part instanceof Set ? [...part] : part)) ?? '';

contextBridge.exposeInMainWorld('raw', {
  welcome: () => welcome,
  lane(token, call) {
    if (!ports.has(token)) {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => heard.push(['lane', data]);
      ports.set(token, port1);
      ipcRenderer.postMessage('eipc:lane', token, [port2]);
    }
    ports.get(token).postMessage(call);
  },
  heard: () => show(heard),
  send: (...args) => ipcRenderer.send(...args),
  sendSync: (...args) => show(ipcRenderer.sendSync(...args)),
  invoke: (...args) => ipcRenderer.invoke(...args).then(show, (error) => error.message),
});

// After the hooks above, so not a static import.
// eslint-disable-next-line @typescript-eslint/no-require-imports
require('eipc/preload');
