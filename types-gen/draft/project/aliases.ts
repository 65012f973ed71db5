// Imports that only a bundler's config could resolve, such as "@/ipc" or "common/channels".
import path from 'node:path/posix';

const SCRIPT_END = /(\/index)?(\.d)?\.[cm]?[jt]sx?$/;

const sharedLength = (a: string, b: string): number =>
  [...a].findIndex((character, at) => character !== b[at]);

/** Gives the function that finds the project's file whose path ends as a specifier does. */
export function guessingAliases(
  files: string[],
  packages: Set<string>,
): (specifier: string, importer: string) => string | undefined {
  const byName = new Map<string, string[]>();
  for (const file of files) {
    const name = path.basename(file.replace(SCRIPT_END, ''));
    byName.set(name, [...(byName.get(name) ?? []), file]);
  }
  return (specifier, importer) => {
    const [packageName] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
    if (/^\.|^node:/.test(specifier) || packages.has(packageName)) return undefined;
    const wanted = specifier.replace(SCRIPT_END, '');
    // "@shared/ipc" may stand for a folder named shared, or for any other.
    const endings = [wanted.replace(/^\/?[@~#$]+\/?/, ''), wanted.replace(/^\/?[@~#$][^/]*\//, '')];
    for (const ending of endings.filter((each) => each !== specifier || each.includes('/'))) {
      const [nearest] = (byName.get(path.basename(ending)) ?? [])
        .filter((file) => file.replace(SCRIPT_END, '').endsWith(`/${ending}`))
        .sort((a, b) => sharedLength(b, importer) - sharedLength(a, importer));
      if (nearest) return nearest;
    }
    return undefined;
  };
}
