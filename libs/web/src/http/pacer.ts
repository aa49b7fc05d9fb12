import { Throttle } from './throttle.js';
import { pause } from './waiting.js';

/** Spaces out the starts of requests to one server, first come first served. */
export class Pacer {
  private readonly line = new Throttle(1);
  private lastStart = -Infinity;
  private heldUntil = -Infinity;

  constructor(public gapMs = 0) {}

  get heldMs(): number {
    return Math.max(0, Math.ceil(this.heldUntil - performance.now()));
  }

  hold(ms: number): void {
    this.heldUntil = Math.max(this.heldUntil, performance.now() + ms);
  }

  /** True when the request may start. False, without waiting, if the server is on hold for over `patienceMs`. */
  async turn(patienceMs: number, signal: AbortSignal): Promise<boolean> {
    const slot = await this.line.acquire(signal);
    try {
      while (this.heldMs <= patienceMs) {
        const wait = Math.max(this.heldMs, this.lastStart + this.gapMs - performance.now());
        if (wait <= 0) {
          this.lastStart = performance.now();
          return true;
        }
        await pause(wait, signal);
      }
      return false;
    } finally {
      slot.release();
    }
  }
}
