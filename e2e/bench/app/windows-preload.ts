import { contextBridge, ipcRenderer } from 'electron';
import { JOBS, SERVICES } from './windows-api.js';

const methodsOf = (service: string): object =>
  Object.fromEntries(
    JOBS.map((name) => [
      name,
      (...args: unknown[]) => ipcRenderer.invoke(`${service}.${name}`, ...args),
    ]),
  );

contextBridge.exposeInMainWorld(
  'Large',
  Object.fromEntries(SERVICES.map((each) => [each, methodsOf(each)])),
);
