// Random steps of an edit. Each runs the same on the model's state and on a real draft.
import { contentsOf, isContainer, isObject, Old } from './check.js';
import { anyValue, KEYS } from './types.js';

const walk = (root, path) => path.reduce((part, key) => contentsOf(part)[key], root);

/** How a step reaches into a real draft. */
export const handsOnDraft = (root) => ({
  open: (path) => walk(root, path),
  take: (part) => part,
  read: (path) => walk(root, path),
});

/** In the model, a number or a string that the app takes in hand forgets where it came from. */
export function handsOnModel(root) {
  const take = (part) => (isObject(contentsOf(part)) ? part : contentsOf(part));
  return {
    open(path) {
      const part = walk(root, path);
      if (part instanceof Old) part.wasWrittenTo = true;
      return contentsOf(part);
    },
    take,
    read: (path) => take(walk(root, path)),
  };
}

function placesIn(part, path = []) {
  const value = contentsOf(part);
  const inner = isContainer(value) ? Object.entries(value) : [];
  return [{ path, part, value }, ...inner.flatMap(([key, it]) => placesIn(it, [...path, key]))];
}

/** The type that a container's part had, so that most steps write something that fits. */
function typeWithin({ own }, key) {
  return own?.item ?? own?.items?.[key] ?? own?.fields?.find((it) => it.key === key)?.type;
}

const orderOf = (part) => (typeof contentsOf(part) === 'number' ? -contentsOf(part) : 0);

export function anyStep(pick, root) {
  const places = placesIn(root);
  const { path, part, value } = pick(places.filter((place) => isContainer(place.value)));
  const isList = Array.isArray(value);
  const key = pick(isList ? ['0', ...Object.keys(value)] : [...Object.keys(value), pick(KEYS)]);
  const type = typeWithin(part, key);

  const movable = places.filter((it) => !placesIn(it.part).some((inner) => inner.value === value));
  const fitting = movable.filter((it) => it.part?.place?.text === type?.text);
  const from = pick(pick([fitting, fitting, movable]).concat({ path: undefined })).path;
  const fresh = type && pick([true, true, false]) ? anyValue(pick, type) : pick([1, 'x', 'x!']);
  const spread = ({ read, take }) => {
    const source = contentsOf(read(from));
    if (!isContainer(source)) return read(from);
    if (Array.isArray(source)) return source.map((item) => take(item));
    return Object.fromEntries(Object.entries(source).map(([name, it]) => [name, take(it)]));
  };
  const sources = { fresh: () => structuredClone(fresh), moved: ({ read }) => read(from), spread };
  const source = from ? pick(Object.keys(sources)) : 'fresh';

  const onLists = {
    push: (list, item) => list.push(item),
    unshift: (list, item) => list.unshift(item),
    splice: (list, item) => list.splice(+key, 1, item),
    shift: (list) => list.shift(),
    reverse: (list) => list.reverse(),
    sort: (list) => list.sort((a, b) => orderOf(a) - orderOf(b)),
    copyWithin: (list) => list.copyWithin(0, 1),
    rotate: (list, _, take) => list.length > 0 && list.unshift(take(list.pop())),
  };
  const set = (holder, item) => (holder[key] = item);
  const actions = isList
    ? { set, ...onLists }
    : { set, assign: (holder, item) => Object.assign(holder, { [key]: item }) };
  if (!isList && key in value) actions.remove = (holder) => delete holder[key];
  const action = pick(Object.keys(actions));
  return {
    text: `${action} at ${[...path, key].join('.')}: ${source} ${source === 'fresh' ? JSON.stringify(fresh) : from.join('.')}`,
    run(hands) {
      const item = sources[source](hands);
      actions[action](hands.open(path), item, hands.take);
    },
  };
}
