import { spawnSync } from 'node:child_process';
import path from 'node:path';
import type { Plan } from '../plan.js';

const { basename, dirname, join, relative } = path.posix;

/** The project's folder, and each one between it and `out`. */
const foldersAbove = (out: string): string[] =>
  out === '.' || out.startsWith('..') ? [] : [...foldersAbove(dirname(out)), dirname(out)];

/** Gives the lines that take the place of one, which may well be that line. */
function withoutFolder(line: string, folder: string): string {
  const [, pattern = '', contents] =
    /^\ufeff?(.*?)(?:\/|(\/\*\*|\/\*|\/\*\*\/\*))?\s*$/.exec(line) ?? [];
  const isAnchored = pattern.includes('/') || contents !== undefined;
  if (isAnchored && pattern.replace(/^\//, '') === folder) return '';
  // A bare name also hides other folders, so it stays, with an exception.
  if (contents || pattern.replace(/^\*\*\//, '') !== basename(folder)) return line;
  const end = /\r?\n$/.exec(line)?.[0];
  return end ? `${line}!/${folder}/${end}` : `${line}\n!/${folder}/`;
}

/** The rule by which Git ignores a file now, if there is a repository. */
function ignoringRule(file: string): { source: string; pattern: string } | undefined {
  const { stdout } = spawnSync(
    'git',
    ['check-ignore', '--verbose', '--no-index', '-z', '--stdin'],
    {
      input: file,
      encoding: 'utf8',
    },
  );
  const [source, , pattern] = (stdout ?? '').split('\0');
  return source && pattern && !pattern.startsWith('!') ? { source, pattern } : undefined;
}

/** Shims are source, so Git must see them. */
export function stopIgnoring(plan: Plan, out: string, shim: string): void {
  const handled: string[] = [];
  for (const folder of foldersAbove(out)) {
    const [file, target] = [join(folder, '.gitignore'), relative(folder, out)];
    const lines = plan.read(file)?.split(/(?<=\n)/);
    if (!lines || lines.some((line) => line.trim() === `!/${target}/`)) continue;
    const edited = lines.map((line) => withoutFolder(line, target));
    handled.push(
      ...lines.filter((line, index) => line !== edited[index]).map((line) => line.trim()),
    );
    plan.write(file, edited.join(''), `${out} is source now`);
  }
  const rule = ignoringRule(shim);
  if (rule && !handled.includes(rule.pattern.trim())) {
    plan.leaveToUser(
      `${out} is source now, so commit it. This line of ${rule.source} still hides it from Git:`,
      [rule.pattern],
    );
  }
}
