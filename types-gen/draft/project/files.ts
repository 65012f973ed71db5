// Which files are the app's own code.
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { isFile, portablePath, textOf } from '../../cli/paths.js';
import { filesUnder } from '../../cli/project-files.js';
import { isBuildOutput, isTestFile, withoutIgnored } from '../../init/project.js';

export const COMPONENT = /\.(vue|svelte|html?)$/;
const SCRIPT = /\.[cm]?[jt]sx?$/;
const NOT_THE_APP = /(^|\/)__mocks__\/|\.min\.js$|\.eipc\.d\.ts$/;
/** A larger script is a bundle or a table of data. */
const MAX_BYTES = 1_000_000;

export interface ProjectFiles {
  /** From the root, with forward slashes, in order. */
  scripts: string[];
  tooLarge: string[];
  /** Absolute. */
  all: string[];
  /** What any of its package.json files depends on. */
  packages: Set<string>;
}

function packagesIn(file: string): string[] {
  const manifest = (parse(textOf(file)) ?? {}) as Record<string, object | undefined>;
  return Object.entries({ ...manifest.dependencies, ...manifest.devDependencies })
    .filter(([, version]) => !/^workspace:/.test(`${version}`))
    .map(([name]) => name);
}

export function findFiles(root: string): ProjectFiles {
  const all = filesUnder(root).filter(isFile).sort();
  const candidates = withoutIgnored(
    all
      .map((file) => portablePath(root, file))
      .filter((file) => SCRIPT.test(file) || COMPONENT.test(file))
      .filter((file) => !isBuildOutput(file) && !isTestFile(file) && !NOT_THE_APP.test(file)),
  ).sort();
  const isTooLarge = (file: string): boolean => fs.statSync(path.join(root, file)).size > MAX_BYTES;
  return {
    all,
    scripts: candidates.filter((file) => !isTooLarge(file)),
    tooLarge: candidates.filter(isTooLarge),
    packages: new Set(
      all.filter((file) => path.basename(file) === 'package.json').flatMap(packagesIn),
    ),
  };
}

const SCRIPT_BLOCK = /(<script\b(?:"[^"]*"|'[^']*'|[^>"'])*>)([^]*?)<\/script>/g;

/** A component's scripts, on the lines where they stand. */
export function scriptOfComponent(text: string): { code: string; extension: string } {
  const blank = (part: string): string => part.replace(/[^\n]/g, '');
  let [code, end, extension] = ['', 0, '.js'];
  for (const { 1: tag, 2: script, index } of text.matchAll(SCRIPT_BLOCK)) {
    const start = index + tag!.length;
    code += blank(text.slice(end, start)) + script;
    end = start + script!.length;
    extension = /\blang=["']?(tsx?)/.exec(tag!)?.[1]?.replace(/^/, '.') ?? extension;
  }
  return { code, extension };
}
