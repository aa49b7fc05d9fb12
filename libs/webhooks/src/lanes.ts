export interface LaneLimits {
  /** Attempts under way to one receiver. */
  each: number;
  /** Attempts under way in all. */
  total: number;
  /** Deliveries remembered for one receiver. The sweeper offers the rest again. */
  waiting: number;
}

interface Lane {
  busy: number;
  waiting: Set<string>;
}

/** Gives each receiver a line of its own, so that one which never answers keeps only its own deliveries waiting. */
export class Lanes {
  private readonly lanes = new Map<string, Lane>();
  private readonly running = new Set<Promise<void>>();
  private closing = false;

  /** `attempt` must not reject. */
  constructor(
    private readonly attempt: (id: string) => Promise<void>,
    private readonly limits: LaneLimits,
  ) {}

  offer(receiver: string, id: string): void {
    const lane = this.lanes.get(receiver) ?? { busy: 0, waiting: new Set() };
    const hasRoom = lane.busy < this.limits.each && this.running.size < this.limits.total;
    if (this.closing || (!hasRoom && lane.busy === 0)) return;
    if (lane.waiting.size < this.limits.waiting) lane.waiting.add(id);
    if (!hasRoom) return;
    this.lanes.set(receiver, lane);
    const running = this.work(receiver, lane).finally(() => this.running.delete(running));
    this.running.add(running);
  }

  /** Starts nothing more, and waits for the attempts under way. */
  async close(): Promise<void> {
    this.closing = true;
    await Promise.all(this.running);
  }

  private async work(receiver: string, lane: Lane): Promise<void> {
    lane.busy++;
    for (const id of lane.waiting) {
      if (this.closing) break;
      lane.waiting.delete(id);
      await this.attempt(id);
    }
    if (--lane.busy === 0) this.lanes.delete(receiver);
  }
}
