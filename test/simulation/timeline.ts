/** Something that is true or false, and was so at earlier ticks. In the tick of a change it is both. */
export class Timeline {
  #changedAt = -Infinity;
  #endedAt = -Infinity;

  constructor(
    readonly scheduler,
    public value,
  ) {}

  set(value) {
    if (value !== this.value) this.#changedAt = this.scheduler.tick;
    if (this.value && !value) this.#endedAt = this.scheduler.tick;
    this.value = value;
  }

  hasEndedSince(tick) {
    return this.#endedAt >= tick;
  }

  everSince(tick) {
    return this.value || this.#changedAt >= tick;
  }

  alwaysSince(tick) {
    return this.value && this.#changedAt < tick;
  }
}
