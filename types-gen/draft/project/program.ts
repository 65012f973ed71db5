// One program of all the app's code, main and pages alike, since a channel has an end in each.
import path from 'node:path';
import type TS from 'typescript';
import { portablePath, textOf } from '../../cli/paths.js';
import { createMatcher, findTsconfigs } from '../../cli/tsconfigs.js';
import { ts } from '../compiler.js';
import { guessingAliases } from './aliases.js';
import { COMPONENT, scriptOfComponent, type ProjectFiles } from './files.js';

export interface Place {
  file: string;
  line: number;
}

export interface Project {
  program: TS.Program;
  checker: TS.TypeChecker;
  /** The app's own, in the order of their paths. */
  sources: TS.SourceFile[];
  isOwn(node: TS.Node): boolean;
  placeOf(node: TS.Node): Place;
  /** Whether the app's own settings let null and undefined pass for any type. */
  isLoose(node: TS.Node): boolean;
}

const slashed = (file: string): string => file.split(path.sep).join('/');

const OPTIONS: TS.CompilerOptions = {
  allowJs: true,
  noEmit: true,
  // Also for a project that is not strict: only so does a declared null show.
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler ?? 2,
  jsx: ts.JsxEmit.Preserve,
  esModuleInterop: true,
  resolveJsonModule: true,
  experimentalDecorators: true,
  types: ['node'],
};

/** Gives the function that finds the settings of the nearest tsconfig that covers a file. */
function settingsFinder(root: string, all: string[]): (file: string) => TS.CompilerOptions {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const configs = findTsconfigs(root, all)
    .sort((a, b) => path.dirname(b.file).length - path.dirname(a.file).length)
    .map((each) => ({
      folder: `${slashed(path.dirname(each.file))}/`,
      covers: createMatcher(each),
      options: ts.getParsedCommandLineOfConfigFile(each.file, {}, host)?.options ?? {},
    }));
  return (file) =>
    (
      configs.find(({ covers }) => covers(file)) ??
      configs.find(({ folder }) => file.startsWith(folder))
    )?.options ?? {};
}

export function readProject(root: string, { scripts, all, packages }: ProjectFiles): Project {
  const components = new Map<string, string>();
  /** By the name that the compiler knows it by. */
  const ownFiles = new Map<string, string>();
  for (const script of scripts) {
    const file = slashed(path.join(root, script));
    const component = COMPONENT.test(file) ? scriptOfComponent(textOf(file)) : undefined;
    if (component) components.set(file + component.extension, component.code);
    ownFiles.set(file + (component?.extension ?? ''), script);
  }
  const settingsOf = settingsFinder(root, all);
  const guessAlias = guessingAliases([...ownFiles.keys()], packages);
  const host = ts.createCompilerHost(OPTIONS, true);
  const { readFile } = host;
  host.readFile = (file) => components.get(file) ?? readFile(file);
  const cache = ts.createModuleResolutionCache(root, (name) => name, OPTIONS);
  const ofPackages = (specifier: string, importer: string): TS.ResolvedModule | undefined =>
    ts.resolveModuleName(specifier, importer, OPTIONS, host, cache).resolvedModule;
  host.resolveModuleNames = (specifiers, importer) => {
    if (!ownFiles.has(importer)) return specifiers.map((each) => ofPackages(each, importer));
    const { paths, baseUrl, pathsBasePath } = settingsOf(importer);
    const options = { ...OPTIONS, paths, baseUrl, pathsBasePath };
    return specifiers.map((specifier) => {
      const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, host);
      const guessed = resolvedModule ? undefined : guessAlias(specifier, importer);
      if (!guessed) return resolvedModule;
      return { resolvedFileName: guessed, extension: /(\.d)?\.\w+$/.exec(guessed)![0] };
    });
  };
  const program = ts.createProgram([...ownFiles.keys()], OPTIONS, host);
  return {
    program,
    checker: program.getTypeChecker(),
    sources: [...ownFiles.keys()].flatMap((file) => program.getSourceFile(file) ?? []),
    isOwn: (node) => ownFiles.has(node.getSourceFile().fileName),
    placeOf(node) {
      const source = node.getSourceFile();
      const { line } = source.getLineAndCharacterOfPosition(node.getStart());
      const file = ownFiles.get(source.fileName) ?? portablePath(root, source.fileName);
      return { file, line: line + 1 };
    },
    isLoose(node) {
      const { strict = parseInt(ts.version) >= 6, strictNullChecks = strict } = settingsOf(
        node.getSourceFile().fileName,
      );
      return !strictNullChecks;
    },
  };
}
