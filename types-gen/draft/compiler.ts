// The project's own TypeScript, which eipc does not ship.
import { createRequire } from 'node:module';
import path from 'node:path';
import type TS from 'typescript';

/** From version 7, `typescript` has no JavaScript API. This package is the one that still does. */
const WITH_API = '@typescript/typescript6';
const OLDEST = 4.5;

function load(from: string, name: string): typeof TS | undefined {
  try {
    const found = createRequire(from)(name) as typeof TS;
    const isUsable =
      typeof found.createProgram === 'function' && parseFloat(found.version) >= OLDEST;
    return isUsable ? found : undefined;
  } catch {
    return undefined;
  }
}

function loadCompiler(): typeof TS {
  // Under npx, a compiler may lie beside eipc instead.
  for (const from of [path.resolve('package.json'), __filename]) {
    const found = load(from, 'typescript') ?? load(from, WITH_API);
    if (found) return found;
  }
  throw new Error(
    `eipc draft needs TypeScript ${OLDEST} to 6, since version 7 has no JavaScript API, and this project has none of those. Run: npm install --save-dev ${WITH_API}`,
  );
}

export const ts = loadCompiler();
