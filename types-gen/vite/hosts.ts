// What the tools that drive Vite do differently.
import type { ResolvedConfig } from 'vite';

export type Log = Record<'info' | 'warn' | 'error', (message: string) => void>;

export const NOT_WATCHING =
  'This build will not follow changes to the schema. Add `build: { watch: {} }` beside `plugins: [eipc()]`.';

export function logOf({ logger, logLevel, plugins }: ResolvedConfig): Log {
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
export const needsWatch = ({ build }: ResolvedConfig): boolean =>
  process.env.NODE_ENV_ELECTRON_VITE === 'development' && build.write && !build.watch;
