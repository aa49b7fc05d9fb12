import { Injectable } from '@nestjs/common';
import { InvalidInputError, isTerminal, NotFoundError, type Problem } from '#contract';
import { eventId, eventNumber, type RunRow, Settings } from '#platform';
import type { RunStore } from '../run-store.js';
import type { BaseRun, RunRef } from '../run.js';
import { EventFeeds } from './event-feeds.js';
import { toLoggedEvent } from './event-log.js';

const DELETED = 'The run was deleted before its events were all sent.';

/** An event id, and where in the request it stood. */
export interface Cursor {
  id?: string;
  loc: Problem['loc'];
}

export interface Frame {
  id: string;
  type: string;
  json: string;
}

export interface Subscription {
  /** The run has ended and the cursor is at its last event. */
  drained: boolean;
  /** Nothing is read until the consumer asks for it, which is the stream's backpressure. */
  frames: (signal: AbortSignal) => AsyncGenerator<Frame[]>;
}

@Injectable()
export class RunStream {
  constructor(
    private readonly feeds: EventFeeds,
    private readonly settings: Settings,
  ) {}

  /** Refuses an unknown run or cursor here, while a status code can still be sent. */
  async subscribe<Run extends BaseRun>(store: RunStore<Run>, ref: RunRef, cursor: Cursor): Promise<Subscription> {
    const run = await store.findRow(ref);
    const after = cursor.id === undefined ? 0 : eventNumber(run.id, cursor.id);
    if (after === null || after > run.lastEvent)
      throw InvalidInputError.at(cursor.loc, 'is not the id of an event of this run');
    return {
      drained: isTerminal(run.status) && after === run.lastEvent,
      frames: (signal) => this.follow(store, run, after, signal),
    };
  }

  /** Resolves when the run has ended or `signal` is aborted. */
  async untilEnded<Run extends BaseRun>(store: RunStore<Run>, ref: RunRef, signal: AbortSignal): Promise<void> {
    const run = await store.findRow(ref);
    if (isTerminal(run.status)) return;
    const frames = this.follow(store, run, run.lastEvent, signal);
    while (!(await frames.next()).done);
  }

  private async *follow<Run extends BaseRun>(
    store: RunStore<Run>,
    run: RunRow,
    after: number,
    signal: AbortSignal,
  ): AsyncGenerator<Frame[]> {
    let cursor = after;
    let wake: () => void = () => undefined;
    const heartbeat = { due: false };
    const timer = setInterval(() => {
      heartbeat.due = true;
      wake();
    }, this.settings.heartbeatMs);
    const { feed, unwatch } = this.feeds.watch(run, () => wake());
    signal.addEventListener('abort', () => wake(), { once: true });

    try {
      // A feed that others opened may not yet know that the run was reopened, and would end this stream early.
      if (feed.run.lastEvent < run.lastEvent) await feed.refresh();
      while (!signal.aborted) {
        if (cursor < feed.run.lastEvent) {
          const events = await feed.after(cursor);
          if (events.length === 0) throw new NotFoundError(DELETED);
          cursor += events.length;
          yield events.map(({ number, type, json }) => ({ id: eventId(run.id, number), type, json }));
        } else if (isTerminal(feed.run.status)) {
          return;
        } else if (feed.isDeleted) {
          throw new NotFoundError(DELETED);
        } else if (heartbeat.due) {
          heartbeat.due = false;
          yield [heartbeatFrame(store, feed.run)];
        } else {
          await new Promise<void>((resolve) => (wake = resolve));
        }
      }
    } finally {
      clearInterval(timer);
      unwatch();
    }
  }
}

// Parallel's Python SDK throws on SSE comments, so the keep-alive is a status frame. It repeats the last id, which keeps
// every id that a client sees a valid cursor.
function heartbeatFrame<Run extends BaseRun>(store: RunStore<Run>, run: RunRow): Frame {
  const { type, json } = toLoggedEvent(run.id, run.lastEvent, store.kind.statusEvent(store.toRun(run)), new Date());
  return { id: eventId(run.id, run.lastEvent), type, json };
}
