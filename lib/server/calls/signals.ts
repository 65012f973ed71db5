/** An implementation that never removes its listener must not cost memory for every call. */
const MAX_LISTENED_TO = 1000;

const controllerOf = new WeakMap<AbortSignal, AbortController>();

/**
 * The signals of a page's finished calls, which must still abort when the page goes: an
 * implementation may have tied a watcher to one. Those that nobody holds or listens to are freed.
 */
export class LingeringSignals {
  private readonly listenedTo = new Set<AbortController>();
  private readonly others = new Set<WeakRef<AbortSignal>>();
  private readonly collected = new FinalizationRegistry<WeakRef<AbortSignal>>((ref) =>
    this.others.delete(ref),
  );

  constructor(private readonly isListenedTo: (signal: AbortSignal) => boolean) {}

  add(controller: AbortController): void {
    if (!this.isListenedTo(controller.signal)) return this.holdWeakly(controller);
    this.listenedTo.add(controller);
    if (this.listenedTo.size <= MAX_LISTENED_TO) return;
    const [oldest] = this.listenedTo;
    this.listenedTo.delete(oldest!);
    this.holdWeakly(oldest!);
  }

  private holdWeakly(controller: AbortController): void {
    const { signal } = controller;
    const ref = new WeakRef(signal);
    controllerOf.set(signal, controller);
    this.others.add(ref);
    this.collected.register(signal, ref);
  }

  abortAll(reason: Error): void {
    for (const controller of this.listenedTo) controller.abort(reason);
    for (const ref of this.others) {
      const signal = ref.deref();
      if (signal) controllerOf.get(signal)?.abort(reason);
    }
    this.listenedTo.clear();
    this.others.clear();
  }
}
