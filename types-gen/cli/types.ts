import fs from 'node:fs';
import path from 'node:path';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import { compile } from '../../lib/schema/compile.js';
import { Report, stopsLoading } from '../../lib/schema/diagnostics.js';
import type { Module } from '../../lib/schema/model.js';
import { emitModule } from '../emit/module.js';
import { EXIT } from './exit.js';
import { findSchemaFiles } from './inputs.js';
import {
  findOrphans,
  header,
  OUTPUT_SUFFIX,
  readExisting,
  writeAtomically,
} from './output-files.js';
import { printDiagnostics, printError } from './print.js';
import { resolveImports } from './reference-imports.js';

export interface TypesOptions {
  out: string | undefined;
  check: boolean;
}

interface Output {
  file: string;
  text: string;
}

const depthOf = (folder: string): number => path.resolve(folder).split(path.sep).length;

/** The names of a module's files and folders. A project's own folder is named by whoever clones it. */
function pathsOf(schemas: string[]): string[] {
  const folders = schemas
    .map((schema) => path.dirname(schema))
    .filter((folder) => folder !== '.' && !fs.existsSync(path.join(folder, 'package.json')));
  return [
    ...new Set([...schemas, ...folders].map((each) => path.basename(path.resolve(each)))),
  ].sort();
}

function planOutput(module: Module, out: string | undefined, report: Report): Output {
  const schemas = module.files.map(({ source }) => source.filename);
  const folder =
    out ??
    schemas.map((schema) => path.dirname(schema)).sort((a, b) => depthOf(a) - depthOf(b))[0]!;
  const types = emitModule(module, {
    paths: pathsOf(schemas),
    specifiers: resolveImports(module, folder, report),
  });
  return {
    file: path.join(folder, module.name + OUTPUT_SUFFIX),
    text: header(folder, schemas) + types,
  };
}

function settle({ file, text }: Output, check: boolean): boolean {
  const existing = readExisting(file);
  if (existing.kind === 'foreign') {
    printError(
      `${file} was not written by eipc, so it is left as it is. Move it, or choose another folder with --out.`,
    );
    return false;
  }
  if (existing.kind === 'ours' && existing.text === text) {
    console.log(`${file} is up to date.`);
  } else if (check) {
    printError(`${file} is ${existing.kind === 'none' ? 'missing' : 'stale'}. Run eipc types.`);
    return false;
  } else {
    writeAtomically(file, text);
    console.log(`Wrote ${file}`);
  }
  return true;
}

export function types(named: string[], { out, check }: TypesOptions): number {
  const schemas = findSchemaFiles(named);
  const { modules, diagnostics } = compile(schemas.map(readSchemaFile));
  if (diagnostics.some(stopsLoading)) {
    printDiagnostics(diagnostics);
    return EXIT.problems;
  }
  const report = new Report();
  const outputs = modules.map((module) => planOutput(module, out, report));
  printDiagnostics(
    [...diagnostics, ...report.diagnostics].map((each) => ({ ...each, severity: 'warning' })),
  );
  const results = outputs.map((output) => settle(output, check));
  const files = outputs.map(({ file }) => file);
  for (const folder of new Set(files.map((file) => path.dirname(file)))) {
    for (const orphan of findOrphans(folder, files, schemas)) {
      results.push(!check);
      if (check) printError(`${orphan} is stale: its module is gone. Run eipc types.`);
      else {
        fs.rmSync(orphan);
        console.log(`Removed ${orphan}, whose module is gone.`);
      }
    }
  }
  return results.includes(false) ? EXIT.problems : EXIT.ok;
}
