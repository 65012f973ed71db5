import type { Plugin, ResolvedConfig } from 'vite';
import { isFile, packageOf, realPath } from '../cli/paths.js';
import type * as declared from './declarations/index.js';
import { exceptSchemas } from './externals.js';
import {
  logOf,
  needsWatch,
  NOT_WATCHING,
  stopEmptyingOutDir,
  takesAnyEndForSuccess,
} from './hosts.js';
import { asModule, idOf, schemaOf } from './imports.js';
import { checkOptions } from './options.js';
import { Schemas, type Verdict } from './schemas.js';
import { untilMended } from './until-mended.js';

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
  let config: ResolvedConfig;
  // A file that has gone may come back, as when git changes branch.
  const everWatched = new Set<string>();
  const beginWait = (problems: string): void => {
    logOf(config).error(problems);
    stopEmptyingOutDir(config);
  };
  const take = async (context: Context, filesNow: () => string[]): Promise<void> => {
    const judge = (): Verdict => {
      const { files, problems } = schemas.update(filesNow());
      for (const file of files) everWatched.add(file);
      return { files: [...everWatched], problems };
    };
    const { files, problems } =
      context.meta.watchMode && takesAnyEndForSuccess(config)
        ? await untilMended(judge, beginWait)
        : judge();
    watch(context, files);
    if (problems) context.error(schemaError(problems));
  };
  return {
    name: 'eipc:build',
    apply: 'build',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
      schemas = schemasOf(config);
      if (needsWatch(config)) logOf(config).warn(NOT_WATCHING);
    },
    options: {
      order: 'post',
      handler: (options) =>
        options.external
          ? { ...options, external: exceptSchemas(options.external) as never }
          : null,
    },
    buildStart() {
      return take(this, () => schemas.list());
    },
    async load(id) {
      const schema = schemaOf(id);
      if (!schema) return undefined;
      await take(this, () => [schema.file]);
      return schema.isAsset ? undefined : asModule(schema.file, this.meta.watchMode);
    },
    renderStart() {
      schemas.warnOfLeftOut([...this.getModuleIds()].flatMap((id) => schemaOf(id)?.file ?? []));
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
