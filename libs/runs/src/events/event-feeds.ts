import { Injectable } from '@nestjs/common';
import { Database, Log, Notifications } from '#platform';
import type { BaseRun } from '../run.js';
import { EventFeed, type RunSource } from './event-feed.js';

/** Covers a notification that never arrives, as behind a connection pooler or over a silently dead connection. */
const POLL_MS = 5_000;

/** Keeps one feed for each run that has subscribers in this process. */
@Injectable()
export class EventFeeds {
  private readonly feeds = new Map<string, { feed: EventFeed; poll: NodeJS.Timeout }>();

  constructor(
    private readonly db: Database,
    private readonly log: Log,
    notifications: Notifications,
  ) {
    notifications.on('muster_events', (runId) => this.refresh(runId));
    notifications.on('reconnected', () => {
      for (const runId of this.feeds.keys()) this.refresh(runId);
    });
  }

  /** Calls `watcher` whenever the run's feed has been read again, until `unwatch`. */
  watch(source: RunSource, run: BaseRun, watcher: () => void): { feed: EventFeed; unwatch: () => void } {
    const entry = this.feeds.get(run.id) ?? this.open(source, run);
    const { feed, poll } = entry;
    feed.watchers.add(watcher);
    return {
      feed,
      unwatch: () => {
        feed.watchers.delete(watcher);
        if (feed.watchers.size > 0) return;
        clearInterval(poll);
        this.feeds.delete(run.id);
      },
    };
  }

  private open(source: RunSource, run: BaseRun) {
    const entry = { feed: new EventFeed(this.db, source, run), poll: setInterval(() => this.refresh(run.id), POLL_MS) };
    this.feeds.set(run.id, entry);
    // Events may have been committed, and announced, since the caller read the run.
    this.refresh(run.id);
    return entry;
  }

  private refresh(runId: string): void {
    this.feeds
      .get(runId)
      ?.feed.refresh()
      .catch((error: unknown) => this.log.warn('Could not read new events', error, { run: runId }));
  }
}
