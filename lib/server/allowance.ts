/** What one page may still ask for. Saying hello again does not refill it. */
export class Allowance {
  /** Calls and streams whose implementation has not finished, cancelled ones included. */
  pending = 0;
  private readonly buckets = new WeakMap<object, { tokens: number; filledAt: number }>();

  /** A token bucket that holds one second's worth of calls. */
  takeCall(key: object, perSecond: number): boolean {
    const now = performance.now();
    const bucket = this.buckets.get(key) ?? { tokens: perSecond, filledAt: now };
    bucket.tokens = Math.min(
      perSecond,
      bucket.tokens + ((now - bucket.filledAt) / 1000) * perSecond,
    );
    bucket.filledAt = now;
    this.buckets.set(key, bucket);
    if (bucket.tokens < 1) return false;
    bucket.tokens--;
    return true;
  }
}
