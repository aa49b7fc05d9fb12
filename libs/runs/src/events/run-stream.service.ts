import { Injectable } from '@nestjs/common';
import { InvalidInputError, NotFoundError, type Problem } from '#contract';
import { eventId, eventNumber, Settings } from '#platform';
import { hasEnded } from '../lifecycle.js';
import type { BaseRun, RunRef } from '../run.js';
import type { RunSource } from './event-feed.js';
import { EventFeeds } from './event-feeds.js';
import { toLoggedEvent } from './event-log.js';

const DELETED = 'The run was deleted before its events were all sent.';

/** An event id, and where in the request it stood. */
export interface Cursor {
  id?: string;
  loc: Problem['loc'];
}

export interface EventFrame {
  id: string;
  type: string;
  json: string;
}

export interface Subscription {
  /** The run has ended and the cursor is at its last event. */
  drained: boolean;
  /** Nothing is read until the consumer asks for it, which is the stream's backpressure. */
  frames: (signal: AbortSignal) => AsyncGenerator<EventFrame[]>;
}

@Injectable()
export class RunStream {
  constructor(
    private readonly feeds: EventFeeds,
    private readonly settings: Settings,
  ) {}

  /** Refuses an unknown run or cursor here, while a status code can still be sent. */
  async subscribe(store: RunSource, ref: RunRef, cursor: Cursor): Promise<Subscription> {
    const run = await store.find(ref);
    const after = cursor.id === undefined ? 0 : eventNumber(run.id, cursor.id);
    if (after === null || after > run.lastEvent)
      throw InvalidInputError.at(cursor.loc, 'is not the id of an event of this run');
    return {
      drained: hasEnded(run) && after === run.lastEvent,
      frames: (signal) => this.follow(store, run, after, signal),
    };
  }

  /** Resolves when the run has ended or `signal` is aborted. */
  async untilEnded(store: RunSource, ref: RunRef, signal: AbortSignal): Promise<void> {
    const run = await store.find(ref);
    if (hasEnded(run)) return;
    const frames = this.follow(store, run, run.lastEvent, signal);
    while (!(await frames.next()).done);
  }

  private async *follow(
    store: RunSource,
    run: BaseRun,
    after: number,
    signal: AbortSignal,
  ): AsyncGenerator<EventFrame[]> {
    let cursor = after;
    // An outage has no event of its own, so its start and its end each bring a heartbeat forward.
    let shownOutage: number | undefined;
    let wake: () => void = () => undefined;
    const heartbeat = { due: false };
    const timer = setInterval(() => {
      heartbeat.due = true;
      wake();
    }, this.settings.heartbeatMs);
    const { feed, unwatch } = this.feeds.watch(store, run, () => wake());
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
        } else if (hasEnded(feed.run)) {
          return;
        } else if (feed.isDeleted) {
          throw new NotFoundError(DELETED);
        } else if (heartbeat.due || feed.run.outage?.since !== shownOutage) {
          heartbeat.due = false;
          shownOutage = feed.run.outage?.since;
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
function heartbeatFrame(store: RunSource, run: BaseRun): EventFrame {
  const { type, json } = toLoggedEvent(run.id, run.lastEvent, store.type.statusEvent(run), new Date());
  return { id: eventId(run.id, run.lastEvent), type, json };
}
