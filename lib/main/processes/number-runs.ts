/** Numbers that come in any order, kept as runs, so that those which follow each other take no room. */
export class NumberRuns {
  readonly #lastByFirst = new Map<number, number>();
  readonly #firstByLast = new Map<number, number>();

  get size(): number {
    return this.#lastByFirst.size + this.#firstByLast.size;
  }

  add(number: number): void {
    const first = this.#firstByLast.get(number - 1) ?? number;
    const last = this.#lastByFirst.get(number + 1) ?? number;
    this.#firstByLast.delete(number - 1);
    this.#lastByFirst.delete(number + 1);
    this.#lastByFirst.set(first, last);
    this.#firstByLast.set(last, first);
  }

  takeAll(): [first: number, last: number][] {
    const runs = [...this.#lastByFirst];
    this.#lastByFirst.clear();
    this.#firstByLast.clear();
    return runs;
  }
}
