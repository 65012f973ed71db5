// Which files a tsconfig's program holds, as far as that can be told without a compiler.
import path from 'node:path';
import { createPathsMatcher } from 'get-tsconfig';
import { parse } from 'jsonc-parser';
import { foldersFrom, isFile, realPath, textOf } from './paths.js';
import { findImported } from './reference-imports.js';
import { createMatcher, type Tsconfig } from './tsconfigs.js';

export interface Script {
  /** Without comments. */
  code: string;
  specifiers: string[];
}

export const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)$/;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\.[^`\\]*)*`/;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING_OR_COMMENT = new RegExp(`(${STRING.source})|${COMMENT.source}`, 'g');
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?["']([^"'\n]+)["']/;
/** Other strings are matched too, so that an import quoted in one is passed over. */
const IMPORT_OR_STRING = new RegExp(`${IMPORT.source}|${STRING.source}`, 'g');
const REFERENCE = /^\s*\/\/\/\s*<reference\s+(path|types)\s*=\s*["']([^"'\n]+)["']/gm;
const JSDOC_IMPORT = /@import\b|\{.*\bimport\(/;

export function readScript(file: string): Script {
  const text = textOf(file);
  const countsAsCode = (comment: string): boolean =>
    /\.[cm]?jsx?$/.test(file) && comment.startsWith('/**') && JSDOC_IMPORT.test(comment);
  const code = text.replace(STRING_OR_COMMENT, (match, string: string | undefined) =>
    string || countsAsCode(match) ? match : ' ',
  );
  const references = [...text.matchAll(REFERENCE)].map(([, kind, target]) =>
    kind === 'path' ? path.resolve(file, '..', target!) : target!,
  );
  const imports = [...code.matchAll(IMPORT_OR_STRING)].flatMap(([, specifier]) => specifier ?? []);
  return { code, specifiers: [...references, ...imports] };
}

const stringsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(stringsIn);

/** What `exports` or `imports` gives for a key, under any condition. */
function mapped(map: unknown, key: string): string[] {
  return Object.entries(map ?? {}).flatMap(([pattern, targets]) => {
    const [start = '', end] = pattern.split('*');
    if (end === undefined) return pattern === key ? stringsIn(targets) : [];
    if (!key.startsWith(start) || !key.endsWith(end)) return [];
    const middle = key.slice(start.length, key.length - end.length);
    return stringsIn(targets).map((target) => target.split('*').join(middle));
  });
}

const manifestIn = (folder: string): Record<string, unknown> =>
  (parse(textOf(path.join(folder, 'package.json'))) ?? {}) as Record<string, unknown>;

/** Only the packages of a workspace are followed: they are links that lead out of node_modules. */
function inPackage(specifier: string, from: string): string[] {
  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
  const isOwn = specifier.startsWith('#');
  const folder = foldersFrom(from)
    .map((each) => (isOwn ? each : path.join(each, 'node_modules', name)))
    .find((each) => isFile(path.join(each, 'package.json')));
  if (!folder || name === 'eipc' || realPath(folder).split(path.sep).includes('node_modules'))
    return [];
  const { imports, exports, types, typings, main } = manifestIn(folder);
  const subpath = `.${specifier.slice(name.length)}`;
  const hasSubpaths = Object.keys(exports ?? {}).some((key) => key.startsWith('.'));
  const targets = isOwn
    ? mapped(imports, specifier)
    : [
        ...mapped(hasSubpaths ? exports : { '.': exports }, subpath),
        ...(subpath === '.' ? stringsIn([types, typings, main]) : []),
        subpath,
      ];
  return targets.map((target) => path.join(folder, target));
}

function aliasesOf({ file, config }: Tsconfig): (specifier: string) => string[] {
  try {
    return createPathsMatcher({ path: file, config }) ?? (() => []);
  } catch {
    return () => [];
  }
}

/** By real path, those of `files` that the tsconfig names, and all that these import or refer to. */
export function programOf(
  tsconfig: Tsconfig,
  files: string[],
  read: (file: string) => Script,
): Map<string, Script> {
  const aliases = aliasesOf(tsconfig);
  const resolve = (specifier: string, from: string): string[] => {
    const targets =
      /^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier)
        ? [path.resolve(from, specifier)]
        : [...aliases(specifier), ...inPackage(specifier, from)];
    const found = targets
      .map((target) => findImported(target) ?? target)
      .find((target) => SCRIPT.test(target) && isFile(target));
    return found ? [realPath(found)] : [];
  };
  const folder = path.dirname(tsconfig.file);
  const { files: named, compilerOptions } = tsconfig.config;
  const queue = new Set([
    ...[...files, ...stringsIn(named).map((name) => path.resolve(folder, name))]
      .filter((file) => SCRIPT.test(file))
      .filter(createMatcher(tsconfig))
      .map(realPath),
    ...stringsIn(compilerOptions?.types).flatMap((name) => resolve(name, folder)),
  ]);
  const program = new Map<string, Script>();
  for (const file of queue) {
    const script = read(file);
    program.set(file, script);
    for (const specifier of script.specifiers)
      for (const imported of resolve(specifier, path.dirname(file))) queue.add(imported);
  }
  return program;
}
