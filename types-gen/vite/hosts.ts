// What the tools that drive Vite do differently.
import type { ResolvedConfig } from 'vite';

export type Log = Record<'info' | 'warn' | 'error', (message: string) => void>;

export const NOT_WATCHING =
  'This build will not follow changes to the schema. Add `build: { watch: {} }` beside `plugins: [eipc()]`.';

const isForge = ({ plugins }: ResolvedConfig): boolean =>
  plugins.some(({ name }) => name.startsWith('@electron-forge/'));

/** These start the app at the end of a watching build, also of one that has failed. */
export const takesAnyEndForSuccess = (config: ResolvedConfig): boolean =>
  isForge(config) ||
  config.plugins.some(({ name }) => /^vite:electron-|^vite-plugin-electron|^:startup$/.test(name));

/**
 * The edit that ends a wait also starts another build at once. Were that to empty the folder, the app
 * that the first has just started would find no main, and take the dev server down with it.
 */
export function stopEmptyingOutDir({ build, environments = {} }: ResolvedConfig): void {
  for (const each of [build, ...Object.values(environments).map((it) => it.build)])
    each.emptyOutDir = false;
}

export function logOf(config: ResolvedConfig): Log {
  const { logger, logLevel } = config;
  // Forge silences Vite, and shows nothing but errors in its place.
  const isSilenced = logLevel === 'silent' && isForge(config);
  return {
    info: (message) => logger.info(`[eipc] ${message}`),
    warn: (message) => (isSilenced ? console : logger).warn(`[eipc] ${message}`),
    error: (message) => (isSilenced ? console : logger).error(`[eipc] ${message}`),
  };
}

/** electron-vite decides whether to watch and restart before it calls any plugin. */
export const needsWatch = ({ build }: ResolvedConfig): boolean =>
  process.env.NODE_ENV_ELECTRON_VITE === 'development' && build.write && !build.watch;
