import type { FindAllRun, Waiting } from '#contract';

/** A provider that limits requests starts and ends a wait many times a minute. */
const QUIET_MS = 60_000;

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
  private isTold = false;
  private toldAt = -Infinity;

  about({ waiting, status }: FindAllRun, now = Date.now()): string | null {
    if (waiting) {
      if (this.isTold || now - this.toldAt < QUIET_MS) return null;
      [this.isTold, this.toldAt] = [true, now];
      return `Waiting:  ${waiting.reason} The run keeps trying by itself (${nextTry(waiting, now)}).`;
    }
    if (!this.isTold) return null;
    this.isTold = false;
    return status.is_active && status.status !== 'cancelling' ? 'The wait is over.' : null;
  }
}
