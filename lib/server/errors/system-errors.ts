import { EipcError } from '../../wire/errors.js';
import { isObject, kindOf, type Fields } from '../../wire/objects.js';

/** From Node 22, some of these are raised in C++, and bear no mark of Node's but the path. */
const CODES_THAT_QUOTE_PATHS =
  /^ERR_(FS_|DLOPEN_|MODULE_|PACKAGE_|INVALID_PACKAGE_|REQUIRE_|ACCESS_DENIED$|LOAD_SQLITE_)/;

export const isError = (value: unknown): value is Error =>
  value instanceof Error || kindOf(value) === 'Error';

/** Where an error was raised, past built-ins such as `JSON.parse`. */
const originOf = ({ stack }: Error): string =>
  /^ +at (?!.*\(<anonymous>\)$).*/m.exec(`${stack}`)?.[0] ?? '';

function isNodeError(error: Error, code: unknown): boolean {
  const origin = originOf(error);
  // A file that the loader cannot parse gives a SyntaxError with its path and no code.
  if (/[( ]node:internal\/modules\//.test(origin)) return true;
  if (typeof code !== 'string') return false;
  return (
    String(error).startsWith(`${error.name} [${code}]`) ||
    (code.startsWith('ERR_') && /[( ]node:/.test(origin)) ||
    (CODES_THAT_QUOTE_PATHS.test(code) && /[/\\]/.test(error.message))
  );
}

/** Errors of Node and the system, whose messages name files, hosts and commands. */
export function isSystemError(error: unknown): boolean {
  if (!isObject(error) || error instanceof EipcError) return false;
  if (['syscall', 'cmd', 'requireStack'].some((key) => key in error)) return true;
  const { code, errno, path, message } = error as Fields;
  const isFromExecSync = 'pid' in error && 'stderr' in error;
  if (isFromExecSync || (isError(error) && isNodeError(error, code))) return true;
  if (typeof code !== 'string') return false;
  return (
    (/^E[A-Z_]+$/.test(code) && (errno ?? path) !== undefined) || /^E[A-Z]+, /.test(`${message}`)
  );
}
