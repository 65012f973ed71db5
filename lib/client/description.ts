// How an interface's object tells `supports` what the app has.
import type { InterfaceManifest } from '../wire/manifest.js';
import type { ModuleTypes } from './members.js';

export interface Description {
  manifest: InterfaceManifest;
  types: ModuleTypes;
}

/** Holds a `Description`, on an object of this release's client. */
export const DESCRIPTION = Symbol.for('eipc.description');
