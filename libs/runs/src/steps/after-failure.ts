import { ProviderError } from '#contract';
import type { StepFailure } from './step.js';

/** Only a step's own failures count. A lost worker, a lost database or an outage says nothing about it. */
export const MAX_ATTEMPTS = 6;

const FIRST_WAIT_MS = 1_000;
const LONGEST_WAIT_MS = 3_600_000;
const OUTAGE_WAIT_MS = { least: 2_000, most: 60_000 };
/** A refused key or an empty balance may be a blip, as while a key is replaced. If it lasts, it needs the operator. */
const REFUSAL_WAIT_MS = 20_000;

export interface Retry {
  /** How many count against the step. */
  attempts: number;
  waitMs: number;
}

export type AfterFailure =
  ({ kind: 'retry' } & Retry) | ({ kind: 'give_up' } & StepFailure) | { kind: 'fail_run'; cause: string };

/** How a run stands with the provider whose call failed. */
export interface ProviderState {
  hasAnswered: boolean;
  failingForMs: number;
  /** How long the run may wait for it. */
  outageWaitMs: number;
}

/** Only a provider's message is written for users. Any other may hold details of the server. */
export function asProviderError(error: unknown): ProviderError {
  return error instanceof ProviderError
    ? error
    : new ProviderError('transient', 'An internal error occurred. The worker has logged it.');
}

/** For a failure that is, as far as anyone knows, the step's own. */
export function afterFailure(
  { reach, message, retryAfterMs }: ProviderError,
  attempts: number,
  most = MAX_ATTEMPTS,
): AfterFailure {
  if (reach === 'service') return { kind: 'fail_run', cause: message };
  if (reach === 'request' || attempts >= most)
    return { kind: 'give_up', cause: message, retryable: reach === 'transient' };
  const doublings = attempts < MAX_ATTEMPTS ? attempts - 1 : 0;
  return retry(attempts, retryAfterMs ?? FIRST_WAIT_MS * 2 ** doublings);
}

/**
 * A provider that fails one request again and again looks just like one that is down. So before a step is given up or
 * its run fails, `isUp` asks it something else.
 */
export async function afterProviderFailure(
  error: ProviderError,
  attempts: number,
  { hasAnswered, failingForMs, outageWaitMs }: ProviderState,
  isUp: () => Promise<boolean>,
): Promise<AfterFailure> {
  const limitMs = Math.min(outageWaitMs, error.reach === 'service' ? REFUSAL_WAIT_MS : Infinity);
  const isOverdue = failingForMs >= limitMs;
  const isDown = error.reach === 'service' || ((attempts >= MAX_ATTEMPTS || isOverdue) && !(await isUp()));
  // It may have come back just after it failed the step, which therefore gets one more attempt.
  if (!isDown) return afterFailure(error, attempts, MAX_ATTEMPTS + 1);
  if (!hasAnswered || isOverdue) return { kind: 'fail_run', cause: error.message };
  const { least, most } = OUTAGE_WAIT_MS;
  const waitMs = Math.max(error.retryAfterMs ?? 0, least, Math.min(failingForMs / 4, most));
  return retry(Math.min(attempts, MAX_ATTEMPTS) - 1, Math.min(waitMs, limitMs - failingForMs));
}

function retry(attempts: number, waitMs: number): AfterFailure {
  return { kind: 'retry', attempts, waitMs: Math.ceil(Math.min(waitMs, LONGEST_WAIT_MS)) };
}
