import path from 'node:path';
import { Report } from '../../../lib/schema/diagnostics.js';
import { referenceSetting } from '../../../lib/schema/model.js';
import { resolveImports } from '../../cli/reference-imports.js';
import { literal } from '../code/style.js';
import { braces, exportCommon, exportInterfaces, paragraphs, type ShimContext } from './code.js';

const { basename, join, relative } = path.posix;

/** Types `?raw` whichever tsconfig the shim is in, and whether or not that has Vite's types. */
export const RAW_TYPES = {
  name: 'schema-text.d.ts',
  text: "declare module '*.eipc?raw' {\n  const text: string;\n  export default text;\n}\n",
};

/** By import specifier, the names of the schemas that references take from there. */
function referencesByFile({ module, out, extension }: ShimContext): Map<string, Set<string>> {
  const found = resolveImports(module, out, new Report());
  const byFile = new Map<string, Set<string>>();
  for (const declaration of module.declarations.values()) {
    if (declaration.kind !== 'zod_reference') continue;
    // A file that a build step has yet to write is where the generator would have looked.
    const written = referenceSetting(declaration, 'import').replace(/(\.js)?$/, '.js');
    const fromOut = found.get(declaration.name.text) ?? `./${join('_internal/common', written)}`;
    const specifier = fromOut.startsWith('.')
      ? join('..', fromOut).replace(/\.js$/, extension)
      : fromOut;
    const names = byFile.get(specifier) ?? new Set();
    byFile.set(specifier, names.add(referenceSetting(declaration, 'schema')));
  }
  return byFile;
}

function importReferences(context: ShimContext): { imports: string[]; lines: string[] } {
  const files = [...referencesByFile(context)];
  if (files.length <= 1)
    return {
      imports: files.map(([file]) => `import * as references from ${literal(file)};`),
      lines: [],
    };
  // By name, since one file's other exports must not take the place of the next one's schemas.
  return {
    imports: files.map(([file, names]) => `import ${braces([...names])} from ${literal(file)};`),
    lines: [`const references = ${braces(files.flatMap(([, names]) => [...names]))};`],
  };
}

export function inlineSchema({ module, out }: ShimContext): { imports: string[]; input: string } {
  const files = module.files.map(({ source }, index) => ({
    file: source.filename,
    name: module.files.length === 1 ? 'source' : `source${index + 1}`,
  }));
  const inputs = files.map(
    ({ file, name }) =>
      `{ source${name === 'source' ? '' : `: ${name}`}, filename: ${literal(basename(file))} }`,
  );
  return {
    imports: files.map(({ file, name }) => {
      const specifier = relative(`${out}/browser`, file).replace(/^(?!\.\.\/)/, './');
      return `import ${name} from ${literal(`${specifier}?raw`)};`;
    }),
    input: inputs.length === 1 ? inputs[0]! : `[${inputs.join(', ')}]`,
  };
}

export function browserShim(context: ShimContext): string {
  const { module, schemas, inlinesSchema } = context;
  const schema = inlinesSchema ? inlineSchema(context) : { imports: [], input: literal(schemas) };
  const references = importReferences(context);
  const options = `{ module: ${literal(module.name)}${references.imports.length > 0 ? ', references' : ''} }`;
  return paragraphs(
    [
      ...(inlinesSchema ? [`/// <reference types="../${RAW_TYPES.name}" />`] : []),
      "import { registerSchema } from 'eipc/main';",
      ...schema.imports,
      ...references.imports,
    ],
    references.lines,
    [
      exportCommon(context),
      exportInterfaces(module, `registerSchema(${schema.input}, ${options})`),
    ],
  );
}
