import { setTimeout as delay } from 'node:timers/promises';
import { type FindAllEvent, type FindAllResult, type FindAllRun, messageOf } from '#contract';
import { type Client, RefusedError, runPath } from '../client.js';
import { withServer } from '../connect.js';
import { EXIT } from '../exit-codes.js';
import type { Target } from '../flags.js';
import { interruption } from '../interruption.js';
import { screenOf } from '../terminal/screen.js';
import { hideStatus, say, showStatus } from '../terminal/status-line.js';
import { Progress } from './progress.js';
import { WaitingNews } from './waiting.js';

const REFRESH_MS = 1_000;
const STILL_QUEUED =
  'Waiting for the model or for a worker. If none is running, start one with: muster serve --role worker';

/** For a command that sets a run going and stays with it. With no server running, this process is the run's worker. */
export async function withWorker(
  target: Target,
  work: (client: Client, stop: AbortSignal) => Promise<number>,
): Promise<void> {
  const stop = interruption();
  try {
    process.exitCode = await withServer({ ...target, worker: true }, (client) => {
      stop.throwIfAborted();
      return work(client, stop);
    });
  } catch (error) {
    if (!stop.aborted) throw error;
    if (error !== stop.reason) say(`error: ${messageOf(error)}`);
  }
  if (stop.aborted) process.exitCode = EXIT.interrupted;
}

export function cancelOn(stop: AbortSignal, client: Client, id: string): void {
  const cancel = () =>
    void client.post(`${runPath(id)}/cancel`).catch((error: unknown) => {
      const hasEnded = error instanceof RefusedError && error.status === 409;
      if (!hasEnded) say(`warning: ${id} was not cancelled. ${messageOf(error)} Press Ctrl-C again to leave it.`);
    });
  if (stop.aborted) cancel();
  stop.addEventListener('abort', cancel);
}

/** The events from a snapshot to the run's end, or until `leave`, with a line of progress meanwhile. */
export async function* follow(client: Client, from: FindAllResult, leave?: AbortSignal): AsyncGenerator<FindAllEvent> {
  if (!from.run.status.is_active) return;
  const progress = new Progress(from);
  const [startedAt, over] = [performance.now(), new AbortController()];
  showStatus(() => progress.line((performance.now() - startedAt) / 1000));
  if (screenOf(process.stderr)) void refresh(client, progress, over.signal);
  const news = new WaitingNews();
  let [lastId, needsHint] = [from.last_event_id, true];
  try {
    for await (const event of client.events(from.findall_id, lastId, leave)) {
      progress.note(event);
      const told = event.type === 'findall.status' ? news.about(event.data) : null;
      if (told) say(told);
      // A run that has called the model has a worker.
      if (progress.run.waiting) needsHint = false;
      if (event.event_id !== lastId) yield event;
      else if (progress.run.status.status === 'queued' && needsHint) {
        say(STILL_QUEUED);
        needsHint = false;
      }
      lastId = event.event_id;
    }
  } finally {
    over.abort();
    hideStatus();
  }
}

export async function untilEnded(client: Client, id: string): Promise<void> {
  const events = follow(client, await client.get<FindAllResult>(`${runPath(id)}/result`));
  while (!(await events.next()).done);
}

export async function cancelAndWait(client: Client, id: string): Promise<FindAllRun> {
  await client.post(`${runPath(id)}/cancel`);
  await untilEnded(client, id);
  return client.get<FindAllRun>(runPath(id));
}

/**
 * The stream tells the cost and the next try only with a heartbeat. It also reports a lost server, so a failure here is
 * passed over.
 */
async function refresh(client: Client, progress: Progress, signal: AbortSignal): Promise<void> {
  while (await delay(REFRESH_MS, true, { signal }).catch(() => false)) {
    const run = await client.get<FindAllRun>(runPath(progress.run.findall_id)).catch(() => null);
    if (!run) continue;
    // Whether the run waits is left to the stream, which this reply may lag behind.
    const waiting = progress.run.waiting && (run.waiting ?? progress.run.waiting);
    progress.run = { ...progress.run, usage: run.usage, waiting };
  }
}
