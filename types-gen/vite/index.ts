import type { Plugin, ResolvedConfig } from 'vite';
import { isFile, packageOf, realPath } from '../cli/paths.js';
import type * as declared from './declarations/index.js';
import { logOf, needsWatch, NOT_WATCHING } from './hosts.js';
import { asModule, idOf, schemaOf } from './imports.js';
import { checkOptions } from './options.js';
import { Schemas } from './schemas.js';

interface Context {
  meta: { watchMode: boolean };
  addWatchFile(file: string): void;
  error(error: Error): never;
}

type SchemasOf = (config: ResolvedConfig) => Schemas;

/** Without a stack, which would be the plugin's and bury the message. */
const schemaError = (message: string): Error =>
  Object.assign(new Error(message), { name: 'SchemaError', stack: '' });

function watch(context: Context, files: string[]): void {
  for (const file of files) context.addWatchFile(idOf(file));
}

// electron-vite runs builds within builds with the same plugin, so this keeps no verdict.
function forBuilds(schemasOf: SchemasOf): Plugin {
  let schemas: Schemas;
  // A file that has gone may come back, as when git changes branch.
  const everWatched = new Set<string>();
  const take = (context: Context, files: string[]): void => {
    const { files: found, problems } = schemas.update(files);
    for (const file of found) everWatched.add(file);
    watch(context, [...everWatched]);
    if (problems && !context.meta.watchMode) context.error(schemaError(problems));
  };
  return {
    name: 'eipc:build',
    apply: 'build',
    enforce: 'pre',
    configResolved(config) {
      schemas = schemasOf(config);
      if (needsWatch(config)) logOf(config).warn(NOT_WATCHING);
    },
    buildStart() {
      take(this, schemas.list());
    },
    load(id) {
      const schema = schemaOf(id);
      if (!schema) return undefined;
      take(this, [schema.file]);
      return schema.isAsset ? undefined : asModule(schema.file);
    },
    // A watcher that fails any sooner closes the bundle, which electron-vite takes for success.
    renderStart() {
      if (!this.meta.watchMode) return;
      const imported = [...this.getModuleIds()].flatMap((id) => schemaOf(id)?.file ?? []);
      const { problems } = schemas.update([...schemas.list(), ...imported]);
      if (problems) this.error(schemaError(problems));
    },
  };
}

function forServers(schemasOf: SchemasOf): Plugin {
  let config: ResolvedConfig;
  const imported = new Set<string>();
  const takeAll = (context: Context): void => {
    const schemas = schemasOf(config);
    const { files, problems } = schemas.update([...schemas.list(), ...imported].filter(isFile));
    watch(context, files);
    if (problems) logOf(config).error(problems);
  };
  return {
    name: 'eipc:serve',
    apply: 'serve',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
    },
    buildStart() {
      takeAll(this);
    },
    // Not `load`, which would pass over the server's rules on what files it may serve.
    transform(_code, id) {
      const schema = schemaOf(id);
      if (!schema) return undefined;
      imported.add(schema.file);
      const { files, problems } = schemasOf(config).update([schema.file]);
      watch(this, files);
      if (schema.isAsset) return undefined;
      return problems ? this.error(schemaError(problems)) : asModule(schema.file);
    },
    watchChange(id) {
      if (id.endsWith('.eipc')) takeAll(this);
    },
  };
}

export const eipc: typeof declared.eipc = (options = {}) => {
  checkOptions(options);
  const byRoot = new Map<string, Schemas>();
  const schemasOf: SchemasOf = (config) => {
    const folder = realPath(config.root);
    const root = packageOf(folder) ?? folder;
    if (!byRoot.has(root)) byRoot.set(root, new Schemas(root, options, logOf(config)));
    return byRoot.get(root)!;
  };
  return [forBuilds(schemasOf), forServers(schemasOf)];
};

export default eipc;
