import path from 'node:path';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import { compile } from '../../lib/schema/compile.js';
import { formatDiagnostic, Report, stopsLoading } from '../../lib/schema/diagnostics.js';
import { defaultSchemasIn, schemasAt } from '../cli/inputs.js';
import type { Output } from '../cli/output-files.js';
import { portablePath, realPath } from '../cli/paths.js';
import { planOutput } from '../cli/plan-output.js';
import { settle, type Outcome } from '../cli/settle.js';
import { findStaleTypes } from '../cli/stale-types.js';
import { findUnseenTypes } from '../cli/unseen-types.js';
import type { EipcOptions } from './declarations/index.js';
import type { Log } from './hosts.js';
import { findModuleFiles } from './module-files.js';

export interface Verdict {
  /** The files on which it rests. */
  files: string[];
  /** Empty if all is well. */
  problems: string;
}

const isInstalled = (file: string): boolean => file.split(path.sep).includes('node_modules');

/** A project's schemas: checks them, and writes their types. Paths in and out are absolute. */
export class Schemas {
  private readonly warned = new Set<string>();
  private readonly outputsSought = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly options: EipcOptions,
    private readonly log: Log,
  ) {}

  /** Those that count even if nothing imports them: main may read them by path. */
  list(): string[] {
    const named = this.named();
    return named.length > 0 ? named : defaultSchemasIn(this.root);
  }

  /** Checks the modules that these files are part of. One with an error keeps its old types. */
  update(files: string[]): Verdict {
    const [watched, done] = [new Set(files), new Set<string>()];
    const problems = new Set<string | undefined>();
    for (const file of files) {
      if (done.has(file)) continue;
      try {
        const module = findModuleFiles(file, this.named());
        for (const each of module.files) done.add(each);
        for (const each of module.candidates) watched.add(each);
        problems.add(this.updateModule(module.files));
      } catch (error) {
        problems.add((error as Error).message);
      }
    }
    return { files: [...watched], problems: [...problems].filter(Boolean).join('\n\n') };
  }

  /** The types describe all of a module, so code that uses what a bundle lacks compiles. */
  warnOfLeftOut(imported: string[]): void {
    for (const file of imported) {
      const { files } = findModuleFiles(file, this.named());
      for (const other of files.filter((each) => !imported.includes(each))) {
        const [missing, present] = [other, file].map((each) => portablePath(this.root, each));
        this.warnOnce(
          `${missing} is part of the same module as ${present}, but nothing imports it, so main will lack what it declares. Import it too, and pass both to registerSchema in an array.`,
        );
      }
    }
  }

  private named(): string[] {
    const locations = [this.options.schemas ?? []].flat();
    return locations.flatMap((each) => schemasAt(path.resolve(this.root, each))).map(realPath);
  }

  private updateModule(files: string[]): string | undefined {
    const sources = files.map((file) => readSchemaFile(path.relative('.', file)));
    const { modules, diagnostics } = compile(sources);
    if (diagnostics.some(stopsLoading))
      return diagnostics.map((each) => formatDiagnostic(each)).join('\n\n');
    const { out } = this.options;
    if (out === undefined && files.some(isInstalled)) return undefined;
    const place = {
      root: this.root,
      out: out && (path.relative('.', path.resolve(this.root, out)) || '.'),
    };
    const report = new Report();
    const outputs = modules.map((module) => planOutput(module, place, report));
    for (const diagnostic of [...diagnostics, ...report.diagnostics])
      this.warnOnce(formatDiagnostic({ ...diagnostic, severity: 'warning' }));
    const outcomes = this.write(outputs);
    for (const { kind, message } of outcomes) {
      if (kind === 'changed') this.log.info(message);
      else if (kind !== 'current') this.warnOnce(message);
    }
    for (const warning of findStaleTypes(outputs, this.root)) this.warnOnce(warning);
    this.seekInTsconfigs(outputs);
    return undefined;
  }

  /** The app runs without its types, so a read-only checkout still builds. */
  private write(outputs: Output[]): Outcome[] {
    try {
      return settle(outputs, false, this.root);
    } catch (error) {
      const files = outputs.map(({ file }) => file).join(', ');
      const { code } = error as NodeJS.ErrnoException;
      return [{ kind: 'error', message: `Could not write ${files}: ${code ?? String(error)}.` }];
    }
  }

  /** Once for each file, since this reads all of the project's sources. */
  private seekInTsconfigs(outputs: Output[]): void {
    const fresh = outputs.filter(({ file }) => !this.outputsSought.has(file));
    if (fresh.length === 0) return;
    for (const { file } of fresh) this.outputsSought.add(file);
    for (const warning of findUnseenTypes(fresh, this.root)) this.warnOnce(warning);
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.log.warn(message);
    this.warned.add(message);
  }
}
