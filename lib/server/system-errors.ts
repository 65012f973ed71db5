import { EipcError } from '../wire/errors.js';
import { isObject, kindOf, type Fields } from '../wire/objects.js';

/** From Node 22, some of these are raised in C++, and bear no other mark of Node's. */
const CODES_THAT_QUOTE_PATHS =
  /^ERR_(FS_|DLOPEN_|MODULE_|PACKAGE_|INVALID_PACKAGE_|REQUIRE_|ACCESS_DENIED$|LOAD_SQLITE_)/;

export const isError = (value: unknown): value is Error =>
  value instanceof Error || kindOf(value) === 'Error';

function isNodeError(error: object, code: string): boolean {
  if (!isError(error)) return false;
  if (String(error).startsWith(`${error.name} [${code}]`)) return true;
  const firstFrame = /^ +at .*/m.exec(`${error.stack}`)?.[0] ?? '';
  return CODES_THAT_QUOTE_PATHS.test(code) || (/^ERR_/.test(code) && /[( ]node:/.test(firstFrame));
}

/** Errors of Node and the system, whose messages name files, hosts and commands. */
export function isSystemError(error: unknown): boolean {
  if (!isObject(error) || error instanceof EipcError) return false;
  if (['syscall', 'cmd', 'requireStack'].some((key) => key in error)) return true;
  const { code, errno, path, message } = error as Fields;
  if (typeof code !== 'string') return false;
  return (
    isNodeError(error, code) ||
    (/^E[A-Z_]+$/.test(code) && (errno ?? path) !== undefined) ||
    /^E[A-Z]+, /.test(`${message}`)
  );
}
