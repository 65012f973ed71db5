import path from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import { isFile, packageOf, portablePath, realPath } from '../cli/paths.js';
import { projectOf } from '../lsp/projects.js';
import type * as declared from './declarations/index.js';
import { checkOptions } from './options.js';
import { Schemas, type Log } from './schemas.js';

interface Context {
  addWatchFile(file: string): void;
  error(message: string): never;
}

const SCHEMA_ID = /^([^\0?]+\.eipc)(?:\?(.*))?$/;
const NOT_WATCHING =
  'This build will not follow changes to the schema. Add `build: { watch: {} }` beside `plugins: [eipc()]`.';

function logOf({ logger, logLevel, plugins }: ResolvedConfig): Log & { error: Log['warn'] } {
  // Forge silences Vite, and shows nothing but errors in its place.
  const isSilenced =
    logLevel === 'silent' && plugins.some(({ name }) => name.startsWith('@electron-forge/'));
  return {
    info: (message) => logger.info(`[eipc] ${message}`),
    warn: (message) => (isSilenced ? console : logger).warn(`[eipc] ${message}`),
    error: (message) => logger.error(`[eipc] ${message}`),
  };
}

/** electron-vite decides whether to watch and restart before it calls any plugin. */
const needsWatch = ({ command, build }: ResolvedConfig): boolean =>
  process.env.NODE_ENV_ELECTRON_VITE === 'development' &&
  command === 'build' &&
  build.write &&
  !build.watch;

function asModule(file: string): string {
  const filename = portablePath(projectOf(file, []).root, file);
  return `export default ${JSON.stringify({ source: readSchemaFile(file).text, filename })};\n`;
}

export const eipc: typeof declared.eipc = (options = {}) => {
  checkOptions(options);
  let config: ResolvedConfig;
  let log: ReturnType<typeof logOf>;
  let schemas: Schemas;
  const imported = new Set<string>();
  const problems = new Set<string>();

  function update(context: Context, file: string): string | undefined {
    const { files, problem } = schemas.update(file);
    for (const each of files) context.addWatchFile(each.split(path.sep).join('/'));
    return problem;
  }

  function updateInBuild(context: Context & { meta: { watchMode: boolean } }, file: string): void {
    const problem = update(context, file);
    if (problem && !context.meta.watchMode) context.error(problem);
    if (problem) problems.add(problem);
  }

  function updateInServer(context: Context): void {
    const files = new Set([...schemas.list(), ...imported].filter(isFile));
    for (const problem of new Set([...files].map((file) => update(context, file))))
      if (problem) log.error(problem);
  }

  function schemaOf(id: string): { file: string; isText: boolean } | undefined {
    const [, file, query] = SCHEMA_ID.exec(id) ?? [];
    const flags = new URLSearchParams(query);
    if (!file || !isFile(file)) return undefined;
    const isText = ['raw', 'url', 'asset', 'inline'].some((flag) => flags.has(flag));
    return { file: realPath(file), isText };
  }

  const plugin: Plugin = {
    name: 'eipc',
    enforce: 'pre',

    configResolved(resolved) {
      config = resolved;
      log = logOf(config);
      const root = realPath(config.root);
      schemas = new Schemas(packageOf(root) ?? root, options, log);
      if (needsWatch(config)) log.warn(NOT_WATCHING);
    },

    buildStart() {
      problems.clear();
      if (config.command === 'serve') updateInServer(this);
      else for (const file of schemas.list()) updateInBuild(this, file);
    },

    load(id) {
      const schema = config.command === 'build' ? schemaOf(id) : undefined;
      if (!schema) return undefined;
      updateInBuild(this, schema.file);
      return schema.isText ? undefined : { code: asModule(schema.file), moduleType: 'js' };
    },

    // A watcher that fails any sooner closes the bundle, which electron-vite takes for success.
    renderStart() {
      if (problems.size > 0) this.error([...problems].join('\n\n'));
    },

    // Not `load`, which would pass over the server's rules on what files it may serve.
    transform(_code, id) {
      const schema = config.command === 'serve' ? schemaOf(id) : undefined;
      if (!schema) return undefined;
      imported.add(schema.file);
      const problem = update(this, schema.file);
      if (schema.isText) return undefined;
      if (problem) this.error(problem);
      return { code: asModule(schema.file), map: { mappings: '' }, moduleType: 'js' };
    },

    watchChange(id) {
      if (config.command === 'serve' && id.endsWith('.eipc')) updateInServer(this);
    },
  };
  return plugin;
};

export default eipc;
