// `window[module]` is inherited, so that an app's own declaration overrides it and does not clash.
import type { Module } from '../../lib/schema/model.js';
import { block, stringLiteral } from './syntax.js';

export const WINDOW_BASE = 'WindowBase$$';

/** A module may be named like something that windows already have. All but `name` are global variables. */
const typeOnWindow = (name: string): string =>
  `${name} extends keyof typeof globalThis | "name" ? unknown : Module$$["window"]`;

/**
 * Without `skipLibCheck`, TypeScript wants an override to fit what it overrides. Any does here, but
 * `keyof Window` then lacks ours, so this is only for an app that has its own.
 */
function emitYieldingBase(name: string): string[] {
  const ourKey = 'keyof { [Key in keyof globalThis.Window as Extract<Key, WindowKey$$>]: 0 }';
  return [
    // A key that is an enum's member tells our property from the app's without reading its type,
    // which would be circular. Where the app has its own, ours is `unknown`, which anything fits.
    `declare enum WindowKey$$ { name = ${name} }`,
    [
      'type InWindow$$ =',
      `  [${ourKey}] extends [never] ? unknown`,
      `  : ${typeOnWindow(name)};`,
    ].join('\n'),
    // The first line gives the type, with no `undefined`. The second lets an override be optional.
    `interface ${WINDOW_BASE} ${block([
      '// @ts-ignore',
      '[WindowKey$$.name]: InWindow$$;',
      '// @ts-ignore',
      '[WindowKey$$.name]?: InWindow$$;',
    ])}`,
  ];
}

export function emitWindowBase(module: Module, isOnWindow: boolean): string[] {
  const name = stringLiteral(module.name);
  if (isOnWindow) return emitYieldingBase(name);
  return [`interface ${WINDOW_BASE} ${block([`${name}: ${typeOnWindow(name)};`])}`];
}
