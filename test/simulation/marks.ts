// Each value that the app sends is a string that names itself, so that the checks can follow it
// through any pipe without knowing the wire.

export const MB = 1024 * 1024;

const headOf = (id) => `#${String(id).padStart(6, '0')}#`;
const HEAD_LENGTH = headOf(0).length;
/** Each text is a slice of this one, which V8 makes without copying megabytes. */
const TEXTS = Array.from({ length: 50_000 }, (_, id) => headOf(id)).join('') + '.'.repeat(4 * MB);

export class Marks {
  #all = [];

  /** `about` has at least `kind` and `api`. Gives that record, with the `text` to send. */
  create(about, bytes = 0) {
    const id = this.#all.length;
    const text = TEXTS.slice(id * HEAD_LENGTH, (id + 1) * HEAD_LENGTH + bytes);
    const mark = Object.assign(about, { id, text });
    this.#all.push(mark);
    return mark;
  }

  of(text) {
    return text[0] === '#' ? this.#all[Number(text.slice(1, HEAD_LENGTH - 1))] : undefined;
  }

  /** Each marked string in a message, with its length there. */
  in(data, found = []) {
    const mark = typeof data === 'string' && this.of(data);
    if (mark) found.push({ mark, bytes: data.length });
    else if (typeof data === 'object' && data)
      for (const part of Object.values(data)) this.in(part, found);
    return found;
  }
}
