import { createParser } from 'eventsource-parser';
import { type FindAllEvent, type FindAllResult, type FindAllSchema, unfinishedIn } from '#contract';
import { type Client, isPassing, RUNS } from '../api/client.js';
import { applyEvents, fromSnapshot, type LiveRun } from './live-run.js';

const BATCH_MS = 120;
/** Several heartbeats. A connection that is lost without a reset gives no other sign. */
const SILENCE_MS = 45_000;
const LONGEST_WAIT_MS = 8_000;

export interface Following {
  live?: LiveRun;
  /** Why the run is not being followed just now. */
  error?: Error;
}

/** Keeps a run up to date: a snapshot, then its events from there, resuming after any break. */
export class Follower {
  private live: LiveRun | undefined;
  private needsSnapshot = true;
  private waiting: FindAllEvent[] = [];
  private attempt = new AbortController();
  private readonly path: string;

  constructor(
    private readonly client: Client,
    id: string,
    private readonly show: (following: Following) => void,
  ) {
    this.path = `${RUNS}/${id}`;
  }

  /** Also picks up a run that had ended, should it have been reopened. */
  start(): void {
    this.stop();
    this.attempt = new AbortController();
    void this.follow(this.attempt.signal);
  }

  stop(): void {
    this.attempt.abort();
    this.flush();
  }

  private async follow(signal: AbortSignal): Promise<void> {
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        if (this.needsSnapshot && !(await this.snapshot(signal)).run.status.is_active) return;
        await this.stream(signal, () => (failures = 0));
        if (!this.live?.run.status.is_active) return;
      } catch (error) {
        if (this.attempt.signal !== signal || this.attempt.signal.aborted) return;
        this.show({ live: this.live, error: error as Error });
        if (!isPassing(error)) return;
      }
      await new Promise((resume) => setTimeout(resume, Math.min(500 * 2 ** failures, LONGEST_WAIT_MS)));
    }
  }

  private async snapshot(signal: AbortSignal): Promise<LiveRun> {
    // In this order, any change to the schema in between is also in the events that follow the snapshot.
    const result = await this.client.get<FindAllResult>(`${this.path}/result`, signal);
    this.live = fromSnapshot(result, await this.client.get<FindAllSchema>(`${this.path}/schema`, signal));
    this.needsSnapshot = false;
    this.show({ live: this.live });
    return this.live;
  }

  // EventSource cannot send the key in a header, and hides why a request was refused.
  private async stream(signal: AbortSignal, onOpen: () => void): Promise<void> {
    const silence = new AbortController();
    const watch = () => setTimeout(() => silence.abort(), SILENCE_MS);
    let timer = watch();
    try {
      const { body } = await this.client.send(`${this.path}/events?last_event_id=${this.live?.lastEventId ?? ''}`, {
        signal: AbortSignal.any([signal, silence.signal]),
      });
      onOpen();
      this.show({ live: this.live });
      const parser = createParser({ onEvent: ({ data }) => this.take(JSON.parse(data) as FindAllEvent) });
      const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
      for (let chunk; (chunk = await reader?.read()) && !chunk.done && !signal.aborted;) {
        clearTimeout(timer);
        timer = watch();
        parser.feed(chunk.value);
      }
    } finally {
      clearTimeout(timer);
      this.flush();
    }
  }

  private take(event: FindAllEvent): void {
    if (this.waiting.push(event) === 1) setTimeout(() => this.flush(), BATCH_MS);
    const isActive = event.type === 'findall.status' && event.data.status.is_active;
    if (!isActive || this.needsSnapshot || !this.live || !unfinishedIn(this.live.run)) return;
    // Resuming takes back discards and failed lookups, and no event says which.
    this.needsSnapshot = true;
    this.start();
  }

  private flush(): void {
    if (!this.live || this.waiting.length === 0) return;
    this.live = applyEvents(this.live, this.waiting.splice(0));
    this.show({ live: this.live });
  }
}
