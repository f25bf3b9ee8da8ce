/** Pauses that grow with each failure in a row. They are durations, which a wrong clock cannot stretch. */
export class BackOff {
  private pauseMs = 0;
  private failedAt = -Infinity;

  constructor(private readonly policy: { firstMs: number; factor: number; longestMs: number }) {}

  /** Zero once another try is due. */
  get remainingMs(): number {
    return Math.max(this.failedAt + this.pauseMs - performance.now(), 0);
  }

  /** Tries that were under way together count as one. */
  failed(atLeastMs = 0): void {
    if (this.remainingMs > 0) return;
    const { firstMs, factor, longestMs } = this.policy;
    this.pauseMs = Math.min(Math.max(this.pauseMs * factor, firstMs, atLeastMs), longestMs);
    this.failedAt = performance.now();
  }

  reset(): void {
    this.pauseMs = 0;
  }
}
