import { EipcError } from 'eipc/main';

/** Gives what the implementation has seen. */
export function serveBooks({ Books }) {
  const seen = { books: [], aborts: [] };
  const watch = ({ signal }) =>
    signal.addEventListener('abort', () => seen.aborts.push(signal.reason.code));
  const dispatcher = Books.setImplementation({
    save(book) {
      seen.books.push(book);
      dispatcher.dispatchSaved(book);
      dispatcher.updateTitlesStore(seen.books.map(({ title }) => title));
      return book;
    },
    echo: (value) => value,
    find(title) {
      throw new EipcError('Missing', 'No such book', { data: { title } });
    },
    crash() {
      throw new RangeError('Out of shelves');
    },
    wait: (call) => new Promise(() => watch(call)),
    watch,
    reverse: (data) => data.reverse(),
    async *pages(count) {
      for (let page = 0; page < count; page++) yield new Uint8Array([page % 256]);
    },
    getInitialTitlesState: () => [],
  });
  return seen;
}

export const book = (title) => ({
  title,
  cover: new Uint8Array([1, 2]),
  added: new Date(5),
  tags: ['new'],
});
