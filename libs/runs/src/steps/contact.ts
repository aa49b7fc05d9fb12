/** A silence this long may have cost other workers their claims too. */
const SILENCE_MS = 10_000;
/** Time for every living worker to renew its claims. */
const GRACE_MS = 5_000;

/**
 * When this process has heard from the database. Claims lapse during an outage although their workers are alive and
 * hold answers that are paid for, so a lapsed claim means a dead worker only once the database has been back a while.
 */
export class Contact {
  private last = -Infinity;
  private since = Infinity;

  made(now: number): void {
    if (now - this.last > SILENCE_MS) this.since = now;
    this.last = now;
  }

  isSteady(now: number): boolean {
    return now - this.last <= SILENCE_MS && now - this.since >= GRACE_MS;
  }
}
