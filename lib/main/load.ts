import { compile } from '../schema/compile.js';
import { formatDiagnostic, stopsLoading } from '../schema/diagnostics.js';
import type { Module } from '../schema/model.js';
import type { Source } from '../schema/source.js';
import { suggestOrList } from '../schema/suggest.js';
import type { SchemaInput } from './api.js';
import { warnOfLeftOutFiles } from './left-out-files.js';
import { checkReferences, warn, type Settings } from '../server/index.js';
import { isLocation, resolveLocation } from '../node/locations.js';
import { node } from '../node/runtime.js';
import { expandSchemaPath, readSchemaFile } from '../node/schema-files.js';

function locate(input: unknown, appPath: string): string {
  if (!isLocation(input)) {
    throw new TypeError(
      'registerSchema takes a path, a file URL, { source: text }, or an array of these.',
    );
  }
  if (/^\s*module\s+\S+\s|\n/.test(`${input}`)) {
    throw new TypeError(
      'registerSchema got the text of a schema in place of a path. Pass it as { source: text }.',
    );
  }
  if (!node) {
    throw new Error(
      `registerSchema cannot read ${input} in a browser, or under a Node without process.getBuiltinModule. Pass the text: ` +
        "`import source from './app.eipc?raw'` and registerSchema({ source }). See docs/testing.md in the eipc package.",
    );
  }
  const location = resolveLocation(input, appPath);
  if (node.fs.existsSync(location)) return location;
  throw new Error(
    `There is no schema at ${location}. A relative path starts at app.getAppPath(). If the app is bundled or ` +
      "packaged, ship the file with it, or inline it: `import source from './app.eipc?raw'` and " +
      'registerSchema({ source }). See docs/bundling.md in the eipc package.',
  );
}

function readSources(schema: SchemaInput, appPath: string): { read: Source[]; inlined: Source[] } {
  const files = new Set<string>();
  const inlined: Source[] = [];
  for (const input of [schema].flat()) {
    const { source: text, filename = '<source>' } = (input ?? {}) as {
      source?: unknown;
      filename?: string;
    };
    if (typeof text === 'string') {
      inlined.push({ filename, text });
      continue;
    }
    for (const file of expandSchemaPath(locate(input, appPath))) files.add(file);
  }
  return { read: [...files].map(readSchemaFile), inlined };
}

function pickModule(modules: Module[], wanted: string | undefined): Module {
  const names = modules.map(({ name }) => name);
  if (names.length === 0)
    throw new Error('registerSchema got an empty list. Name at least one schema.');
  if (wanted === undefined && names.length > 1) {
    throw new Error(
      `The schemas hold several modules: ${names.join(', ')}. Pick one with { module: "${names[0]}" }.`,
    );
  }
  const module = modules.find(({ name }) => name === (wanted ?? name));
  if (!module)
    throw new Error(`The schemas hold no module "${wanted}".${suggestOrList(wanted!, names)}`);
  return module;
}

/** Reads and checks a module, and throws with everything that is wrong with it. */
export function loadModule(
  schema: SchemaInput,
  wanted: string | undefined,
  appPath: string,
  settings: Settings,
): Module {
  const { read, inlined } = readSources(schema, appPath);
  const { modules, diagnostics } = compile([...read, ...inlined]);
  if (diagnostics.some(stopsLoading)) {
    throw new Error(
      `The schema has problems:\n\n${diagnostics.map((each) => formatDiagnostic(each)).join('\n\n')}\n`,
    );
  }
  const module = pickModule(modules, wanted);
  const unguarded = module.interfaces.filter(({ validators }) => validators.length === 0);
  if (settings.isPackaged && unguarded.length > 0) {
    throw new Error(
      `A packaged app needs a validator on every interface. Add [Validator=...] to: ${unguarded.map(({ name }) => name).join(', ')}.`,
    );
  }
  checkReferences(module, settings.references, 'registerSchema(schema, { references })');
  if (!settings.isPackaged)
    warnOfLeftOutFiles(
      module,
      read.map(({ filename }) => filename),
    );
  for (const diagnostic of settings.isPackaged ? [] : diagnostics) {
    if (module.files.some(({ source }) => source === diagnostic.span.source)) {
      warn(formatDiagnostic({ ...diagnostic, severity: 'warning' }));
    }
  }
  return module;
}
