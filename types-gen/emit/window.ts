// `window[module]` is inherited, so that an app's own declaration overrides it and does not clash.
import type { Module } from '../../lib/schema/model.js';
import { block, descriptionName, privateName, propertyName, stringLiteral } from './syntax.js';

export const windowBaseName = (module: Module): string => privateName('WindowWithModule', module);

/** A module may be named like something that windows already have. All but `name` are global variables. */
const typeOnWindow = (module: Module): string =>
  `${stringLiteral(module.name)} extends keyof typeof globalThis | "name" ? unknown : ${descriptionName(module)}["window"]`;

/**
 * Without `skipLibCheck`, TypeScript wants an override to fit what it overrides. Any does here, but
 * `keyof Window` then lacks ours, so this is only for an app that has its own.
 */
function emitYieldingBase(module: Module): string[] {
  const [key, type] = [privateName('WindowKey', module), privateName('ModuleOnWindow', module)];
  const ourKey = `keyof { [Key in keyof globalThis.Window as Extract<Key, ${key}>]: 0 }`;
  return [
    // A key that is an enum's member tells our property from the app's without reading its type,
    // which would be circular. Where the app has its own, ours is `unknown`, which anything fits.
    `declare enum ${key} { name = ${stringLiteral(module.name)} }`,
    [
      `type ${type} =`,
      `  [${ourKey}] extends [never] ? unknown`,
      `  : ${typeOnWindow(module)};`,
    ].join('\n'),
    // The first line gives the type, with no `undefined`. The second lets an override be optional.
    `interface ${windowBaseName(module)} ${block([
      '// @ts-ignore',
      `[${key}.name]: ${type};`,
      '// @ts-ignore',
      `[${key}.name]?: ${type};`,
    ])}`,
  ];
}

export function emitWindowBase(module: Module, isOnWindow: boolean): string[] {
  if (isOnWindow) return emitYieldingBase(module);
  return [
    `interface ${windowBaseName(module)} ${block([`${propertyName(module.name)}: ${typeOnWindow(module)};`])}`,
  ];
}
