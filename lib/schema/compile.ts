import type { Field, SchemaFile } from './ast.js';
import { Report, type Diagnostic } from './diagnostics.js';
import type { Module } from './model.js';
import { parseFile } from './parse/file.js';
import { checkResources } from './resources/placement.js';
import { resolveBases } from './rules/bases.js';
import { checkValidator } from './rules/conditions.js';
import { checkEnum, checkError, checkReference, declare } from './rules/declarations.js';
import { resolveDefaults } from './rules/defaults.js';
import { buildInterface } from './rules/interfaces.js';
import { resolveSubtypes } from './rules/subtypes.js';
import { checkTypesIn } from './rules/types.js';
import { checkUnionCycles } from './rules/union-cycles.js';
import type { Source } from './source.js';

export interface Compilation {
  /** Fit to run only if no diagnostic stops loading; otherwise as much as could be read. */
  modules: Module[];
  diagnostics: Diagnostic[];
}

function checkModule(name: string, files: SchemaFile[], report: Report): Module {
  const module: Module = {
    name,
    files,
    declarations: new Map(),
    subtypes: new Map(),
    interfaces: [],
    resourceTypes: new Set(),
    restricted: new Map(),
    extended: new Map(),
    defaults: new Map(),
  };
  const declarations = files.flatMap((file) => file.declarations);
  for (const declaration of declarations) declare(declaration, module, report);
  resolveSubtypes(module, report);
  resolveBases(module, report);
  const defaulted: Field[] = [];
  for (const declaration of declarations) {
    checkTypesIn(declaration, module, defaulted, report);
    switch (declaration.kind) {
      case 'validator':
        checkValidator(declaration, report);
        break;
      case 'enum':
        checkEnum(declaration, report);
        break;
      case 'error':
        checkError(declaration, report);
        break;
      case 'zod_reference':
        checkReference(declaration, report);
        break;
      case 'interface':
        module.interfaces.push(buildInterface(declaration, module, report));
    }
  }
  checkUnionCycles(module, report);
  checkResources(module, report);
  resolveDefaults(defaulted, module, report);
  return module;
}

/** Parses and checks sources, merging the files of each module. Bad text never makes it throw. */
export function compile(
  sources: Source[],
  extraChecks?: (module: Module, report: Report) => void,
): Compilation {
  const report = new Report();
  const filesByModule = new Map<string, SchemaFile[]>();
  for (const source of sources) {
    const file = parseFile(source, report);
    const name = file.module?.text ?? '';
    filesByModule.set(name, [...(filesByModule.get(name) ?? []), file]);
  }
  const modules = [...filesByModule].map(([name, files]) => checkModule(name, files, report));
  for (const module of modules) extraChecks?.(module, report);
  const diagnostics = report.diagnostics.sort(
    ({ span: a }, { span: b }) =>
      sources.indexOf(a.source) - sources.indexOf(b.source) || a.start - b.start,
  );
  return { modules, diagnostics };
}
