// Whether an app has a member, an argument or a field.
import type { Shape } from '../values/shapes/shape.js';
import { derived } from '../wire/manifest.js';
import type { Fields } from '../wire/objects.js';
import { DESCRIPTION, type Description } from './description.js';
import { SUPPORTS } from '../wire/symbols.js';

type Declared = (name: string) => Shape | undefined;

/** The shapes that a path passes through without naming them. */
function shapesBehind(shape: Shape, declared: Declared): Shape[] {
  const all = new Set([shape]);
  // The loop also takes what is added while it runs.
  for (const each of all) {
    if (typeof each === 'string') all.add(declared(each) ?? each);
    else if (each.kind === 'union') for (const branch of each.branches) all.add(branch.shape);
    else if ('inner' in each && each.kind !== 'record') all.add(each.inner);
  }
  return [...all];
}

const choicesOf = (shape: Shape, declared: Declared): unknown[] =>
  shapesBehind(shape, declared).flatMap((each) =>
    typeof each === 'object' && each.kind === 'choice' ? each.values : [],
  );

/** Each name that can come next in a path, with what it leads to. */
function stepsFrom(shape: Shape, declared: Declared, anyKey: string): [unknown, Shape][] {
  if (typeof shape === 'string') return [];
  if (shape.kind === 'tuple') return [...shape.items.entries()];
  if (shape.kind === 'record') {
    const keys = choicesOf(shape.key ?? 'string', declared);
    return (keys.length > 0 ? keys : [anyKey]).map((key) => [key, shape.inner]);
  }
  return (shape.kind === 'structure' ? shape.fields : []).flatMap(({ key, shape: inner }) => [
    [key, inner],
    ...choicesOf(inner, declared).map((value): [string, Shape] => [`${key}=${value}`, shape]),
  ]);
}

/** A name may hold dots itself, so the path is matched from its start and never split. */
function hasPath(root: Shape, path: string, declared: Declared): boolean {
  const reached: Set<Shape>[] = [new Set([root])];
  for (let at = 0; at < reached.length; at++) {
    for (const shape of reached[at] ?? []) {
      const anyKey = path.slice(at).split('.', 1)[0]!;
      for (const each of shapesBehind(shape, declared)) {
        for (const [name, next] of stepsFrom(each, declared, anyKey)) {
          if (path.slice(at) === `${name}`) return true;
          if (path.startsWith(`${name}.`, at))
            (reached[at + `${name}.`.length] ??= new Set()).add(next);
        }
      }
    }
  }
  return false;
}

function isDescribed(api: object, { manifest, types }: Description, path: string): boolean {
  const head = path.split('.', 1)[0]!;
  const at = manifest.members.findIndex(
    ([name, kind]) =>
      head === name ||
      (kind === 'event' && head === derived.listener(name)) ||
      (kind === 'store' && head === derived.store(name) && head in api),
  );
  const [name, kind, variant] = manifest.members[at] ?? [];
  if (!name) return Object.hasOwn(api, path);
  if (manifest.notImplemented?.includes(name)) return false;
  if (path === head) return true;
  const { manifest: all, codecs } = types.parsed();
  const { parameters } = all.signatures[manifest.firstRoute + at]!;
  // Of what a page sends to read a store, only a key is the schema's.
  const fields = kind === 'store' ? parameters.slice(0, variant === 'keyed' ? 1 : 0) : parameters;
  return hasPath({ kind: 'structure', fields }, path.slice(head.length + 1), codecs.declared);
}

/** `held` is the page's copy of `api`, which under an old name lacks `fooStore`. */
export function isSupported(api: object, path: string, held = api): boolean {
  const { [DESCRIPTION]: description, [SUPPORTS]: askPreload } = api as {
    [DESCRIPTION]?: Description;
    [SUPPORTS]?: (path: string) => boolean;
  };
  if (description) return isDescribed(held, description, path);
  if (askPreload) return askPreload(path);
  // An earlier release shows only its members. A stand-in for an absent interface owns none.
  return [path, derived.listener(path)].some(
    (key) => Object.hasOwn(api, key) && Boolean((api as Fields)[key]),
  );
}
