import type { Failure } from './diagnosis.js';

const TRIES: Partial<Record<Failure['cause'], number>> = { rate: 5, outage: 3, unreachable: 3, timeout: 2 };
const FIRST_WAIT_MS = 500;
/** A longer wait is better spent in the queue than holding a worker. */
export const MAX_WAIT_MS = 20_000;

/** How long to wait before trying again, or undefined to give up. */
export function waitAfter({ cause, retryAfterMs }: Failure, failures: number): number | undefined {
  if (failures >= (TRIES[cause] ?? 1)) return undefined;
  if (retryAfterMs !== undefined) return retryAfterMs <= MAX_WAIT_MS ? retryAfterMs : undefined;
  return FIRST_WAIT_MS * 2 ** (failures - 1) * (1 - Math.random() / 4);
}
