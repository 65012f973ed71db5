// An app's own preload: it imports eipc's, and lets tests use the connect that it has.
import 'eipc/preload';
import { connect } from 'eipc/renderer';
import { contextBridge } from 'electron';

contextBridge.exposeInMainWorld(
  'typeInPreload',
  (module, name) => typeof connect(module, { absent: 'undefined' })[name],
);
contextBridge.exposeInMainWorld('viaPreload', (module, name, member, ...args) =>
  connect(module)[name][member](...args),
);
