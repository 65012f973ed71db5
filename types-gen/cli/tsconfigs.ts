// Finds a project's tsconfig and jsconfig files, and says what puts a file in their programs.
import path from 'node:path';
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { parse, type ParseError } from 'jsonc-parser';
import { OUTPUT_SUFFIX } from './output-files.js';
import { foldersFrom, isFile, portablePath, realPath, textOf } from './paths.js';
import { filesIn, filesUnder } from './project-files.js';

type Lists = Partial<Record<'include' | 'files', string[]>>;

export interface Tsconfig {
  file: string;
  /** As the file has it. */
  own: TsConfigJsonResolved & { extends?: string | string[] };
  /** With what it extends. */
  config: TsConfigJsonResolved;
  /** A base that a framework has yet to write. `config` is then a guess at what that will hold. */
  awaitedBase?: string;
}

export interface MissingEntry {
  /** The tsconfig's absolute path. */
  file: string;
  key: keyof Lists;
  entry: string;
  /**
   * Only where the file has no such key: the whole lists to add, `entry` among them. A list of
   * `entry` alone would displace what the file inherits, or takes by default.
   */
  create?: Lists;
}

const CONFIG_NAME = /^[tj]sconfig(\..+)?\.json$/;
const COMPONENT = /\.(vue|svelte|astro|mdx)$/;

/** get-tsconfig knows only TypeScript's own extensions. */
const asScript = (name: string): string => name.replace(COMPONENT, '$&.ts');

/** Whether `files`, `include` and `exclude` take in a file, which need not exist. */
export function createMatcher({ file, config }: Tsconfig): (source: string) => boolean {
  const [files, include, exclude] = [config.files, config.include, config.exclude].map((list) =>
    list?.map(asScript),
  );
  const match = createFilesMatcher({ path: file, config: { ...config, files, include, exclude } });
  return (source) => match(asScript(source)) !== undefined;
}

function withBases(file: string, own: Tsconfig['own']): Pick<Tsconfig, 'config' | 'awaitedBase'> {
  try {
    return { config: parseTsconfig(file) };
  } catch (error) {
    // A base that is not installed yet has no say in lists that the file gives itself.
    const { files, include, exclude, compilerOptions } = own;
    const awaitedBase = [own.extends ?? []]
      .flat()
      .find(
        (base) => base.startsWith('.') && !basesOf({ file, own: { extends: base } }).some(isFile),
      );
    if (awaitedBase && !include) {
      // SvelteKit's and Nuxt's take in the app's code, and nothing that they do not know of.
      const guess = {
        files,
        include: ['**/*'],
        exclude: [`**/*${OUTPUT_SUFFIX}`],
        compilerOptions,
      };
      return { config: guess, awaitedBase };
    }
    if (include ?? files) return { config: { files, include, exclude, compilerOptions } };
    throw error;
  }
}

/** Nothing for a broken file, which is for the compiler to report. */
function readTsconfig(file: string): Tsconfig | undefined {
  try {
    const errors: ParseError[] = [];
    const own = parse(textOf(file), errors, { allowTrailingComma: true }) as Tsconfig['own'];
    if (errors.length > 0) return undefined;
    const tsconfig = { file, own, ...withBases(file, own) };
    const { config } = tsconfig;
    if (path.basename(file).startsWith('jsconfig'))
      config.compilerOptions = { allowJs: true, ...config.compilerOptions };
    // These throw if a setting has the wrong type.
    createMatcher(tsconfig);
    referencesOf(tsconfig);
    basesOf(tsconfig);
    return tsconfig;
  } catch {
    return undefined;
  }
}

const referencesOf = ({ file, own }: Tsconfig): string[] =>
  (own.references ?? [])
    .map((reference) => path.resolve(file, '..', reference.path))
    .map((target) => (isFile(target) ? target : path.join(target, 'tsconfig.json')));

const basesOf = ({ file, own }: Pick<Tsconfig, 'file' | 'own'>): string[] =>
  [own.extends ?? []]
    .flat()
    .map((base) => path.resolve(file, '..', base.replace(/(\.json)?$/, '.json')));

/** Those among `files`, those above `root`, and those that they refer to, without mere bases. */
export function findTsconfigs(root: string, files: string[]): Tsconfig[] {
  const candidates = [...files, ...foldersFrom(root).slice(1).flatMap(filesIn)];
  const queue = new Set(candidates.filter((file) => CONFIG_NAME.test(path.basename(file))));
  const found: Tsconfig[] = [];
  for (const file of queue) {
    const tsconfig = readTsconfig(file);
    if (!tsconfig) continue;
    found.push(tsconfig);
    for (const reference of referencesOf(tsconfig)) queue.add(reference);
  }
  const [referenced, bases] = [found.flatMap(referencesOf), found.flatMap(basesOf)];
  return found.filter(
    ({ file }) =>
      /^[tj]sconfig\.json$/.test(path.basename(file)) ||
      referenced.includes(file) ||
      !bases.includes(file),
  );
}

export function entryFor(tsconfig: Tsconfig, declarations: string): MissingEntry {
  const { file, own, config } = tsconfig;
  const entry = portablePath(path.dirname(file), declarations);
  // `exclude` overrules `include`, but not `files`.
  const isExcluded = !createMatcher({ ...tsconfig, config: { ...config, include: [entry] } })(
    declarations,
  );
  if (own.include && !isExcluded) return { file, key: 'include', entry };
  if (own.files) return { file, key: 'files', entry };
  const inherited = (config.files ?? []).map((name) => path.posix.normalize(name));
  if (config.include ?? config.files)
    return { file, key: 'files', entry, create: { files: [...inherited, entry] } };
  return isExcluded
    ? { file, key: 'files', entry, create: { include: ['**/*'], files: [entry] } }
    : { file, key: 'include', entry, create: { include: ['**/*', entry] } };
}

/**
 * The tsconfigs that cover one of `sources` but not `declarations`. Paths start at `root`, and none
 * of these files need exist.
 */
export function tsconfigsLacking(
  declarations: string,
  sources: string[],
  root = '.',
): MissingEntry[] {
  const folder = realPath(root);
  const target = path.resolve(folder, declarations);
  return findTsconfigs(folder, filesUnder(folder))
    .filter((tsconfig) => {
      const covers = createMatcher(tsconfig);
      return sources.some((source) => covers(path.resolve(folder, source))) && !covers(target);
    })
    .map((tsconfig) => entryFor(tsconfig, target));
}
