import type { Log } from './log.js';

/** Work that is repeated on a timer. One round never overlaps the next, and a round that fails is only logged. */
export class Chore {
  private timer: NodeJS.Timeout | undefined;
  private round: Promise<void> | undefined;

  constructor(
    private readonly log: Log,
    /** Completes "Could not ...". */
    private readonly purpose: string,
    private readonly work: () => Promise<void>,
  ) {}

  every(intervalMs: number): this {
    this.timer = setInterval(() => void this.now(), intervalMs);
    return this;
  }

  /** Starts a round, or joins the one under way. */
  now(): Promise<void> {
    return (this.round ??= this.work()
      .catch((error: unknown) => this.log.warn(`Could not ${this.purpose}`, error))
      .finally(() => (this.round = undefined)));
  }

  /** Resolves when the round under way has ended. */
  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.round;
  }
}
