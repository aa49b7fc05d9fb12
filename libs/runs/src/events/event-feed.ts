import type { EventContent } from '#contract';
import type { Database } from '#platform';
import type { BaseRun, RunRef } from '../run.js';
import type { LoggedEvent } from './event-log.js';

const PAGE = 200;

/** A kind of run's store, as far as its streams need it. */
export interface RunSource {
  type: { statusEvent(run: BaseRun): EventContent };
  find(ref: RunRef): Promise<BaseRun>;
  load(id: string): Promise<BaseRun | undefined>;
}

/**
 * One run's log as this process last saw it, shared by all its subscribers. Those who keep up are served from memory;
 * one who falls behind reads pages from the database at their own pace, so nothing piles up on their behalf.
 */
export class EventFeed {
  /** Ends at `run.lastEvent` unless empty. */
  private recent: LoggedEvent[] = [];
  private reading: Promise<void> = Promise.resolve();
  private nextRead: Promise<void> | undefined;
  isDeleted = false;
  readonly watchers = new Set<() => void>();

  constructor(
    private readonly db: Database,
    private readonly source: RunSource,
    public run: BaseRun,
  ) {}

  /** The next events after `cursor`, up to `run.lastEvent`. */
  async after(cursor: number): Promise<LoggedEvent[]> {
    const first = this.recent[0];
    if (first && first.number <= cursor + 1) return this.recent.slice(cursor + 1 - first.number);
    return this.read(cursor, Math.min(cursor + PAGE, this.run.lastEvent));
  }

  /** Resolves after a read that began after this call. Calls that arrive meanwhile share that read. */
  refresh(): Promise<void> {
    if (this.nextRead) return this.nextRead;
    const read = this.reading.then(() => {
      this.nextRead = undefined;
      return this.catchUp();
    });
    this.nextRead = read;
    this.reading = read.catch(() => undefined);
    return read;
  }

  private async catchUp(): Promise<void> {
    const run = await this.source.load(this.run.id);
    this.isDeleted = !run;
    const seen = this.run.lastEvent;
    if (run && run.lastEvent > seen) {
      const fresh = await this.read(Math.max(seen, run.lastEvent - PAGE), run.lastEvent);
      this.recent = [...this.recent, ...fresh].slice(-PAGE);
    }
    this.run = run ?? this.run;
    for (const watcher of this.watchers) watcher();
  }

  private read(after: number, upTo: number): Promise<LoggedEvent[]> {
    return this.db.event.findMany({
      where: { runId: this.run.id, number: { gt: after, lte: upTo } },
      select: { number: true, type: true, json: true },
      orderBy: { number: 'asc' },
    });
  }
}
