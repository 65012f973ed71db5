import path from 'node:path';

/**
 * A disk that ignores case, as those of Windows and macOS do. An entry is 'folder', 'file' or
 * `{ target }`, and `aliases` are a mapped drive's or a short name's other spelling.
 */
export function fakeDisk(flavour, entries, aliases = {}) {
  const api = path[flavour];
  const fold = (text) => text.normalize().toLowerCase();
  const find = (table, wanted) => Object.keys(table).find((key) => fold(key) === fold(wanted));
  function walk(given, followsLast) {
    const { root } = api.parse(given);
    const names = given.slice(root.length).split(api.sep).filter(Boolean);
    let at = aliases[find(aliases, root)] ?? find(entries, root);
    for (const [index, name] of names.entries()) {
      if (at === undefined) break;
      const next = api.join(at, name);
      at = aliases[find(aliases, next)] ?? find(entries, next);
      const target = entries[at]?.target;
      if (target && (followsLast || index < names.length - 1))
        at = walk(api.resolve(api.dirname(at), target), true);
    }
    return at;
  }
  const looks = [];
  return {
    path: api,
    looks,
    realPath: (given) => (looks.push(given), walk(given, true)),
    entryAt: (given) => (looks.push(given), entries[walk(given, false)]),
  };
}
