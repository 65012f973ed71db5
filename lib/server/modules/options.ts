import { suggestOrList } from '../../schema/suggest.js';
import type { AppFacts } from '../../access/access.js';
import { referenceSetting, type Module } from '../../schema/model.js';
import { whyUnusable } from '../../values/codecs/references.js';
import { MAX_DEPTH } from '../../values/budget.js';
import type { Limits, Middleware, RegisterOptions } from '../api.js';

export interface AppSettings extends AppFacts {
  /** Whether each message is logged. */
  isTraced: boolean;
  /** Whether the schema comes from a dev server that watches it. */
  isWatched: boolean;
}

/** A module's options, checked and with their defaults. */
export interface Settings
  extends AppSettings, Pick<RegisterOptions, 'onRefused' | 'maskError' | 'confirm'> {
  references: Record<string, unknown>;
  limits: Required<Limits>;
  middleware: Middleware[];
}

export const DEFAULT_LIMITS: Required<Limits> = {
  maxBytes: 64 * 1024 * 1024,
  maxDepth: 256,
  maxValues: 4_000_000,
  maxPending: 50_000,
  maxHeldBytes: 1024 * 1024 * 1024,
  maxDiskLooks: 20_000,
};

const OPTION_TYPES: Record<keyof RegisterOptions, string[]> = {
  module: ['string'],
  references: ['object'],
  environment: ['string'],
  limits: ['object'],
  onRefused: ['function'],
  maskError: ['function'],
  confirm: ['function'],
  middleware: ['function', 'object'],
};

/** A misspelt option would silently leave a defence off. */
export function entriesOf<Key extends string>(
  what: string,
  given: object,
  known: Record<Key, unknown>,
): [Key, unknown][] {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const unknown = entries.find(([key]) => !Object.hasOwn(known, key))?.[0];
  if (unknown === undefined) return entries as [Key, unknown][];
  throw new TypeError(`${what} "${unknown}".${suggestOrList(unknown, Object.keys(known))}`);
}

/** `app.environment` holds unless the options name another. */
export function resolveOptions(options: RegisterOptions, app: AppSettings): Settings {
  for (const [key, value] of entriesOf('registerSchema has no option', options, OPTION_TYPES)) {
    if (!OPTION_TYPES[key].includes(typeof value)) {
      throw new TypeError(
        `registerSchema: "${key}" must be of type ${OPTION_TYPES[key][0]}, not ${typeof value}.`,
      );
    }
  }
  const limits = { ...DEFAULT_LIMITS };
  for (const [key, value] of entriesOf(
    'registerSchema has no limit',
    options.limits ?? {},
    DEFAULT_LIMITS,
  )) {
    if (typeof value !== 'number' || !(value > 0))
      throw new TypeError(`registerSchema: limits.${key} must be a number above 0.`);
    limits[key] = value;
  }
  limits.maxDepth = Math.min(limits.maxDepth, MAX_DEPTH);
  const middleware = [options.middleware ?? []].flat();
  if (middleware.some((layer) => typeof layer !== 'function')) {
    throw new TypeError(
      'registerSchema: each middleware must be a function (call, next) => result.',
    );
  }
  return {
    isPackaged: app.isPackaged,
    isTraced: app.isTraced,
    isWatched: app.isWatched,
    environment: options.environment ?? app.environment,
    fallbackEnvironment: options.environment === undefined ? app.fallbackEnvironment : undefined,
    references: (options.references ?? {}) as Record<string, unknown>,
    limits,
    middleware,
    onRefused: options.onRefused,
    maskError: options.maskError,
    confirm: options.confirm,
  };
}

export function checkReferences(
  module: Module,
  references: Record<string, unknown>,
  call: string,
): void {
  const problems = [...module.declarations.values()].flatMap((declaration) => {
    if (declaration.kind !== 'zod_reference') return [];
    const key = referenceSetting(declaration, 'schema');
    const problem = whyUnusable(references[key]);
    return problem ? [`  ${key} (for ${declaration.name.text}) ${problem}`] : [];
  });
  if (problems.length === 0) return;
  throw new Error(
    `Module "${module.name}" cannot use these references:\n${problems.join('\n')}\n` +
      `Pass them by name: \`import * as references from './schemas'\`, then ${call}.`,
  );
}
