import fs from 'node:fs';
import { portablePath } from '../../cli/paths.js';
import { isScript } from '../code/script.js';

export const PEER = '@marshallofsound/ipc';

/** The two arguments of the generator, from the project's folder. */
export interface Folders {
  schemas: string;
  out: string;
}

export const projectPath = (location: string): string => portablePath('.', location) || '.';

export const isFolder = (location: string): boolean =>
  fs.existsSync(location) && fs.statSync(location).isDirectory();

export const isSource = (file: string): boolean => isScript(file) || /\.(vue|svelte)$/.test(file);
