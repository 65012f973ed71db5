// `window[module]` is inherited, so that an app's own declaration overrides it and does not clash.
// TypeScript still wants the override to fit what it overrides, hence the two devices below.
import type { Module } from '../../lib/schema/model.js';
import { block, stringLiteral } from './syntax.js';

export const WINDOW_BASE = 'WindowBase$$';

export function emitWindowBase(module: Module): string[] {
  const name = stringLiteral(module.name);
  const ourKey = 'keyof { [Key in keyof globalThis.Window as Extract<Key, WindowKey$$>]: 0 }';
  return [
    // A key that is an enum's member tells our property from the app's without reading its type,
    // which would be circular. Where the app has its own, ours is `unknown`, which anything fits.
    `declare enum WindowKey$$ { name = ${name} }`,
    [
      'type InWindow$$ =',
      `  [${ourKey}] extends [never] ? unknown`,
      `  : ${name} extends keyof typeof globalThis ? unknown`,
      '  : Module$$["window"];',
    ].join('\n'),
    // The first line gives the type, with no `undefined`. The second lets an override be optional.
    // Linters object to a bare @ts-ignore, so the header's eslint-disable is never unused.
    `interface ${WINDOW_BASE} ${block([
      '// @ts-ignore',
      '[WindowKey$$.name]: InWindow$$;',
      '// @ts-ignore',
      '[WindowKey$$.name]?: InWindow$$;',
    ])}`,
  ];
}
