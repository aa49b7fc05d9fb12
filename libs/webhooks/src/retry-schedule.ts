const FIRST_WAIT_MS = 5_000;
const LONGEST_WAIT_MS = 4 * 3_600_000;
const RETRY_FOR_MS = 48 * 3_600_000;

export interface AttemptOutcome {
  statusCode: number | null;
  retryAfterMs: number;
  /** This one included. */
  attempts: number;
  /** Time since the event. */
  ageMs: number;
}

export type AfterAttempt = { status: 'delivered' | 'failed' } | { status: 'pending'; waitMs: number };

export function afterAttempt({ statusCode, retryAfterMs, attempts, ageMs }: AttemptOutcome): AfterAttempt {
  if (statusCode !== null && statusCode >= 200 && statusCode < 300) return { status: 'delivered' };
  // 410 is how a receiver says that it is gone for good.
  if (statusCode === 410 || ageMs >= RETRY_FOR_MS) return { status: 'failed' };
  const backoffMs = Math.max(FIRST_WAIT_MS * 2 ** (attempts - 1), retryAfterMs);
  return { status: 'pending', waitMs: Math.min(backoffMs, LONGEST_WAIT_MS, RETRY_FOR_MS - ageMs) };
}
