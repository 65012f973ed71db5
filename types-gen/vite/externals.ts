type Test = (id: string, ...rest: never[]) => unknown;
export type External = string | RegExp | (string | RegExp)[] | Test | undefined;

function isExternal(external: External, id: string, rest: never[]): unknown {
  if (typeof external === 'function') return external(id, ...rest);
  // Unlike `test`, `search` keeps no state in a global pattern.
  return [external ?? []]
    .flat()
    .some((each) => (typeof each === 'string' ? each === id : id.search(each) >= 0));
}

/** A build for main leaves its dependencies for Node to load, and Node cannot load a schema of theirs. */
export const exceptSchemas =
  (external: External): Test =>
  (id, ...rest) =>
    !/\.eipc(\?|$)/.test(id) && Boolean(isExternal(external, id, rest));
