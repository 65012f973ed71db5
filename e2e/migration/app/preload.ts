import { contextBridge } from 'electron';
import { Device } from './ipc/preload/Player.js';
import './ipc/preload/player.lyrics.js';

contextBridge.exposeInMainWorld('device', { serial: () => Device.serial?.() });
