// What the manual says a page shows: main's state, and over it each change in order.

const withRow = (state, id, fields) => ({
  ...state,
  rows: state.rows.map((row) => (row.id === id ? { ...row, ...fields } : row)),
});
const rowOf = (state, id) => state.rows.find((row) => row.id === id);
const withoutRow = (state, id) => ({ ...state, rows: state.rows.filter((row) => row.id !== id) });
const putRow = (state, row) =>
  rowOf(state, row.id) ? withRow(state, row.id, row) : { ...state, rows: [...state.rows, row] };

function withTag(state, key, text) {
  const tags = { ...state.tags, [key]: text };
  if (text === undefined) delete tags[key];
  return { ...state, tags };
}

const mainsTag = (key) => (state, main) => withTag(state, key, main.tags[key]);
const mainsRow = (id) => (state, main) =>
  rowOf(main, id) ? putRow(state, rowOf(main, id)) : withoutRow(state, id);

export const TYPE = `{ title: string pair: [string, string] tags: { string -> string }
  rows: { text: string note: string id: number }[] }`;
export const START = {
  title: '',
  pair: ['', ''],
  tags: { a: '' },
  rows: [1, 2].map((id) => ({ text: '', note: '', id })),
};

/** `writing(text)` is the change. `showMain` puts main's value in the place that it writes. */
export function anyChange(pick, unusedId) {
  const [key, id, at] = [pick(['a', 'b']), pick([1, 2, 3]), pick([0, 1])];
  const field = pick(['text', 'note']);
  const changes = {
    title: {
      writing: (title) => (state) => ({ ...state, title }),
      showMain: (state, { title }) => ({ ...state, title }),
    },
    [`pair ${at}`]: {
      writing: (text) => (state) => ({ ...state, pair: state.pair.with(at, text) }),
      showMain: (state, { pair }) => ({ ...state, pair: state.pair.with(at, pair[at]) }),
    },
    [`set ${key}`]: { writing: (text) => (it) => withTag(it, key, text), showMain: mainsTag(key) },
    [`delete ${key}`]: { writing: () => (state) => withTag(state, key), showMain: mainsTag(key) },
    [`add ${unusedId}`]: {
      writing: (text) => (state) =>
        rowOf(state, unusedId) ? state : putRow(state, { text, note: '', id: unusedId }),
      showMain: mainsRow(unusedId),
    },
    [`put ${id}`]: {
      writing: (text) => (state) => putRow(state, { text, note: '', id }),
      showMain: mainsRow(id),
    },
    [`remove ${id}`]: { writing: () => (state) => withoutRow(state, id), showMain: mainsRow(id) },
    [`${field} of ${id}`]: {
      writing: (text) => (state) => withRow(state, id, { [field]: text }),
      // In a row that only an earlier change has added, main has no value to show.
      showMain: (state, main, text) =>
        withRow(state, id, { [field]: rowOf(main, id)?.[field] ?? text }),
    },
  };
  const name = pick(Object.keys(changes));
  return { name, text: pick(['x', 'y', 'X']), status: 'pending', ...changes[name] };
}

export function shown(main, changes) {
  let state = main;
  let isAnyPending = false;
  for (const { status, writing, showMain, text } of changes) {
    if (status === 'pending') state = writing(text)(state);
    else if (status === 'taken' && isAnyPending) state = showMain(state, main, text);
    isAnyPending ||= status === 'pending';
  }
  return state;
}
