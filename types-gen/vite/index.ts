import path from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import { isFile, packageOf, portablePath, realPath } from '../cli/paths.js';
import { projectOf } from '../lsp/projects.js';
import type * as declared from './declarations/index.js';
import { logOf, needsWatch, NOT_WATCHING, type Log } from './hosts.js';
import { checkOptions } from './options.js';
import { Schemas } from './schemas.js';

interface Context {
  addWatchFile(file: string): void;
  error(error: Error): never;
}

const SCHEMA_ID = /^([^\0?]+\.eipc)(?:\?(.*))?$/;

/** Without a stack, which would be the plugin's and bury the message. */
const schemaError = (message: string): Error =>
  Object.assign(new Error(message), { name: 'SchemaError', stack: '' });

function asModule(file: string): string {
  const filename = portablePath(projectOf(file, []).root, file);
  return `export default ${JSON.stringify({ source: readSchemaFile(file).text, filename })};\n`;
}

export const eipc: typeof declared.eipc = (options = {}) => {
  checkOptions(options);
  let config: ResolvedConfig;
  let log: Log;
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
    if (problem && !context.meta.watchMode) context.error(schemaError(problem));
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
      if (problems.size > 0) this.error(schemaError([...problems].join('\n\n')));
    },

    // Not `load`, which would pass over the server's rules on what files it may serve.
    transform(_code, id) {
      const schema = config.command === 'serve' ? schemaOf(id) : undefined;
      if (!schema) return undefined;
      imported.add(schema.file);
      const problem = update(this, schema.file);
      if (schema.isText) return undefined;
      if (problem) this.error(schemaError(problem));
      return { code: asModule(schema.file), map: { mappings: '' }, moduleType: 'js' };
    },

    watchChange(id) {
      if (config.command === 'serve' && id.endsWith('.eipc')) updateInServer(this);
    },
  };
  return plugin;
};

export default eipc;
