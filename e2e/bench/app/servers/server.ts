import type { BrowserWindow } from 'electron';
import type { Row } from '../data.js';

/** Calls and events use only the first. Stores reach all. */
export type Windows = [BrowserWindow, ...BrowserWindow[]];

/** A contender's half in main. */
export interface Server {
  update?(rows: Row[]): void;
  /** Changes one field. A contender without this is given the whole next state. */
  edit?(index: number, score: number): void;
}
