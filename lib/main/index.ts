import { node } from '../node/runtime.js';
import { electronHost, loadElectron } from './electron.js';
import { currentHub, startHub } from './hub.js';
import { explainMissingPreload, findPreload } from './preload-path.js';
import { explainSilentWindows } from './silent-windows.js';

export { withOptions, type CallOptions } from '../wire/cancellation.js';
export { EipcError, isError, type EipcErrorCode } from '../wire/errors.js';
export type { Call, Limits, Middleware, Refusal, RegisterOptions } from '../server/index.js';
export type { EndingHandle, MainApi, RendererApi, SchemaInput, UtilityHandle } from './api.js';
export { grant } from './grant.js';
export { registerSchema, unregisterSchema } from './register.js';
export { setRoles } from './roles.js';

const electron = loadElectron();

/** The path of eipc's preload, for `webPreferences.preload`. Empty in a browser. */
export const preloadPath: string = node
  ? findPreload(electron?.app.getAppPath() ?? node.process.cwd(), electron?.app.isPackaged ?? false)
  : '';

// A preload blocks until its hello is answered, so main listens from here on, not from registerSchema.
if (electron && !currentHub()) {
  explainSilentWindows(electron.app, startHub(electronHost(electron)).server);
  explainMissingPreload(electron.app, preloadPath);
}
