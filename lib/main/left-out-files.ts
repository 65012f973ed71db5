import { node } from '../node/runtime.js';
import { listSchemaFiles, readSchemaFile } from '../node/schema-files.js';
import { Report } from '../schema/diagnostics.js';
import type { Module } from '../schema/model.js';
import { parseFile } from '../schema/parse/file.js';
import { warn } from '../server/index.js';

/** `eipc types` takes a module's neighbours too, so code that uses what they declare compiles. */
export function warnOfLeftOutFiles(module: Module, loaded: string[]): void {
  const folders = new Set(loaded.map((file) => node!.path.dirname(file)));
  const others = [...folders]
    .flatMap((folder) => listSchemaFiles(folder, false))
    .filter((file) => !loaded.includes(file));
  for (const file of others) {
    const names = namesAdded(file, module);
    if (names.length === 0) continue;
    warn(
      `${file} is part of module "${module.name}" too, but registerSchema was not given it, so the module lacks ${names.join(', ')}. Pass all its files in an array, or their folder.`,
    );
  }
}

/** None for another module's file, for a copy of this one's, and for one that cannot be read. */
function namesAdded(file: string, module: Module): string[] {
  try {
    const parsed = parseFile(readSchemaFile(file), new Report());
    const names = parsed.declarations.map(({ name }) => name.text);
    const isPart =
      parsed.module?.text === module.name && !names.some((name) => module.declarations.has(name));
    return isPart ? names : [];
  } catch {
    return [];
  }
}
