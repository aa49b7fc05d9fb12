import type { FindAllEvent, RunStatus, Waiting } from '#contract';

/** A provider that limits requests starts and ends a wait many times a minute. */
const QUIET_MS = 60_000;
const STOPPING: RunStatus[] = ['cancelling', 'cancelled', 'failed'];
const MOVED_ON: RunStatus[] = ['action_required', 'completed'];

export function nextTry({ next_try }: Waiting, now = Date.now()): string {
  const seconds = Math.ceil((Date.parse(next_try) - now) / 1000);
  if (seconds <= 0) return 'trying again now';
  return `next try in ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`}`;
}

/** Without the provider's own words and the advice, for which a line of progress has no room. */
export function briefReason({ reason }: Waiting): string {
  return reason.replace(/(?: \(|\. |\.$).*/s, '');
}

/** Decides when to say that a run has begun to wait, and that it goes on. */
export class WaitingNews {
  private state: 'working' | 'waiting' | 'wait_ended' = 'working';
  private toldAt = -Infinity;

  about(event: FindAllEvent, now = Date.now()): string | null {
    const run = event.type === 'findall.status' ? event.data : null;
    if (run?.waiting) return this.aboutWait(run.waiting, now);
    if (event.type === 'error' || (run && STOPPING.includes(run.status.status))) this.state = 'working';
    if (this.state === 'working') return null;
    // A run that gives up also stops waiting, a moment before it fails. Only what comes next tells the two apart.
    if (this.state === 'waiting' && !(run && MOVED_ON.includes(run.status.status))) {
      if (run) this.state = 'wait_ended';
      return null;
    }
    this.state = 'working';
    return 'The wait is over.';
  }

  private aboutWait(waiting: Waiting, now: number): string | null {
    if (this.state === 'wait_ended') this.state = 'waiting';
    if (this.state === 'waiting' || now - this.toldAt < QUIET_MS) return null;
    [this.state, this.toldAt] = ['waiting', now];
    return `Waiting:  ${waiting.reason} The run keeps trying by itself (${nextTry(waiting, now)}).`;
  }
}
