import { suggestOrList } from '../../lib/schema/suggest.js';
import type { EipcOptions } from './declarations/index.js';

const KNOWN = ['out', 'schemas'];

const isPath = (value: unknown): boolean => typeof value === 'string' && value !== '';

export function checkOptions(options: EipcOptions): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new TypeError("eipc() takes an object, such as { out: 'src/ipc' }.");
  const unknown = Object.keys(options).find((key) => !KNOWN.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`eipc() has no option "${unknown}".${suggestOrList(unknown, KNOWN)}`);
  if (options.out !== undefined && !isPath(options.out))
    throw new TypeError('The option "out" of eipc() takes the path of a folder.');
  if (![options.schemas ?? []].flat().every(isPath))
    throw new TypeError('The option "schemas" of eipc() takes a path, or an array of paths.');
}
