import type { WebContents } from 'electron';
import { isObject } from '../wire/objects.js';
import type { Contents } from './host.js';
import { requireHub } from './hub.js';

/**
 * Replaces a window's roles, for validators with `role is "..."`. They last across its navigations,
 * and its popups do not inherit them.
 */
export function setRoles(webContents: WebContents, roles: readonly string[]): void {
  const target: unknown = webContents;
  if (!isObject(target) || !('mainFrame' in target))
    throw new TypeError('setRoles takes a webContents, such as win.webContents.');
  if (!Array.isArray(roles) || Array.from(roles).some((role) => typeof role !== 'string'))
    throw new TypeError("setRoles takes an array of strings, such as ['settings'].");
  requireHub('setRoles').pages.setRoles(target as Contents, [...roles]);
}
