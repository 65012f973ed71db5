// The texts that a project starts with.
import { importLine } from './code/imports.js';
import { literal } from './code/style.js';
import type { Layout } from './layouts/layout.js';

export const SCHEMA_FILE = 'app.eipc';
export const MODULE = 'MyApp';
export const OWN_PAGE = 'OwnPage';

export const validatorText = (
  origin: string | undefined,
): string => `// The app's own page: one of its files, or the dev server's while the app is not packaged.
validator ${OWN_PAGE} = AND(
  is_main_frame is true
  OR(
    ${origin ? `origin is ${JSON.stringify(origin)}` : 'is_app_file is true'}
    AND(is_packaged is false OR(hostname is "localhost" hostname is "127.0.0.1"))
  )
)`;

export const schemaText = (origin: string | undefined): string => `module ${MODULE}

${validatorText(origin)}

[RendererAPI] [Validator=${OWN_PAGE}] [ContextBridge]
interface Greeter {
  greet(name: string) -> string
}
`;

export interface Dialect {
  isCommonJs: boolean;
  isTypeScript: boolean;
}

export interface MainOptions extends Dialect {
  bundler: Layout['bundler'];
  /** Each module's files: from the script if they are imported, else from the app's folder. */
  modules: string[][];
  /** A schema of the user's own has no Greeter. */
  hasGreeter: boolean;
  /** Whether the compiler would not know what an imported schema is. */
  needsViteTypes: boolean;
  electron: number;
}

const ADD_TO_PRELOADS = 'session.setPreloads([...session.getPreloads(), preloadPath]);';

/** A sandboxed preload can load no package, so without a bundler the app's own cannot hold ours. */
function sessionPreload({ isTypeScript, electron }: MainOptions): string {
  const body =
    isTypeScript && electron < 35
      ? `  ${ADD_TO_PRELOADS}`
      : `  if (session.registerPreloadScript) {
    session.registerPreloadScript({ type: 'frame', filePath: preloadPath });
  } else {
    ${ADD_TO_PRELOADS}
  }`;
  return `// Gives every window the preload of eipc, beside its own.
app.on('session-created', (session) => {
${body}
});`;
}

export function mainScript(options: MainOptions): string {
  const { bundler, modules, hasGreeter, isCommonJs } = options;
  const files = modules.flat();
  const isText = bundler === 'webpack' || bundler === 'nextron';
  const bindingOf = (file: string): string =>
    (isText ? 'source' : 'schema') + (file === files[0] ? '' : files.indexOf(file) + 1);
  const inputOf = (file: string): string => {
    if (!bundler) return literal(file);
    if (!isText) return bindingOf(file);
    return file === files[0] ? '{ source }' : `{ source: ${bindingOf(file)} }`;
  };
  const imports = bundler
    ? [
        importLine('eipc/main', '{ registerSchema }', isCommonJs),
        ...files.map((file) => importLine(file, bindingOf(file), isCommonJs)),
      ]
    : [
        importLine('electron', '{ app }', isCommonJs),
        importLine('eipc/main', '{ preloadPath, registerSchema }', isCommonJs),
      ];
  const call = modules
    .map((each) => each.map(inputOf))
    .map((inputs) => `registerSchema(${inputs.length > 1 ? `[${inputs.join(', ')}]` : inputs[0]});`)
    .join('\n');
  const greeter = `const { Greeter } = ${call}

Greeter.setImplementation({
  greet: (name) => \`Hello, \${name}\`,
});`;
  const reference = options.needsViteTypes ? ['/// <reference types="eipc/vite" />'] : [];
  const parts = [[...reference, ...imports].join('\n'), hasGreeter ? greeter : call];
  return `${[...parts, ...(bundler ? [] : [sessionPreload(options)])].join('\n\n')}\n`;
}

export interface PageOptions extends Dialect {
  isBundled: boolean;
  isServerRendered: boolean;
}

export function pageScript(options: PageOptions): string {
  const { isBundled, isServerRendered, isCommonJs, isTypeScript } = options;
  const comment = '// A first call. Its answer shows in the console of DevTools.';
  if (!isBundled) return `${comment}\nwindow.${MODULE}.Greeter.greet('world').then(console.log);\n`;
  return `${importLine('eipc/renderer', '{ connect }', isCommonJs)}

const { Greeter } = connect('${MODULE}');

${comment}
async function greet()${isTypeScript ? ': Promise<void>' : ''} {
  console.log(await Greeter.greet('world'));
}

${isServerRendered ? "if (typeof window !== 'undefined') " : ''}greet().catch(console.error);
`;
}

export const TEXT_IMPORT_TYPES = `// webpack gives a schema as its text.
declare module '*.eipc' {
  const source: string;
  export default source;
}
`;
