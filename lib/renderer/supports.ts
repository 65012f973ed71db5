import { isSupported } from '../client/supports.js';
import type { CheckedPath } from './supported-paths.js';

/**
 * Whether the running app has a member, an argument or a field, as in `'remove'` or
 * `'remove.options.dryRun'`. It is false wherever the app cannot tell.
 */
export function supports<Api extends object | undefined, Path extends string>(
  api: Api,
  path: CheckedPath<Api, Path>,
): boolean;
export function supports(api: object | undefined, path: unknown): boolean {
  if (typeof path !== 'string' || typeof api === 'string')
    throw new TypeError("supports takes an interface and a name, as in supports(Notes, 'remove').");
  return api ? isSupported(api, path) : false;
}
