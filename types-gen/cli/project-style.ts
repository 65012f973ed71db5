// No comment keeps Prettier from adding or dropping the semicolon of an `export type`. So the
// declarations are written as the project's own Prettier wants them.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { recognize } from './output-files.js';
import { projectRootOf } from './project-files.js';
import { declareTheSame } from './same-types.js';

const TIMEOUT_MS = 20_000;

/** As a command, since that finds the settings, plugins and ignore files just as the user's run does. */
function runPrettier(file: string, text: string): string {
  const require = createRequire(file);
  const manifest = require.resolve('prettier/package.json');
  const { bin } = require(manifest) as { bin: string };
  const command = path.join(path.dirname(manifest), bin);
  return execFileSync(process.execPath, [command, '--stdin-filepath', file], {
    cwd: projectRootOf(path.dirname(file)),
    input: text,
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: TIMEOUT_MS,
    maxBuffer: Infinity,
  });
}

export function inProjectStyle(file: string, text: string): string {
  try {
    const formatted = runPrettier(path.resolve(file), text);
    const seen = recognize(formatted);
    // A plugin that rewrites more than the layout would leave the file stale for good.
    return seen.kind === 'ours' && declareTheSame(seen.text, text) ? formatted : text;
  } catch {
    // The project has no Prettier, or its settings are broken. The text is valid as it is.
    return text;
  }
}
