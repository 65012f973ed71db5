// An app's own preload: it imports eipc's, and lets tests use the connect that it has.
import 'eipc/preload';
import { connect } from 'eipc/renderer';
import { contextBridge, ipcRenderer } from 'electron';

contextBridge.exposeInMainWorld(
  'typeInPreload',
  (module, name) => typeof connect(module, { absent: 'undefined' })[name],
);
contextBridge.exposeInMainWorld('viaPreload', (module, name, member, ...args) =>
  connect(module)[name][member](...args),
);
contextBridge.exposeInMainWorld('askApp', () => ipcRenderer.sendSync('app:ask'));
contextBridge.exposeInMainWorld('cleanUpPreload', () => void ipcRenderer.removeAllListeners());
