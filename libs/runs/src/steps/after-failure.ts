import { ProviderError } from '#contract';

/** Only a step's own failures count. A lost worker, a lost database or an outage says nothing about it. */
export const MAX_ATTEMPTS = 6;

const FIRST_WAIT_MS = 1_000;
const LONGEST_WAIT_MS = 3_600_000;
const OUTAGE_WAIT_MS = { least: 2_000, most: 60_000 };
/** A refused key or an empty balance may be a blip, as while a key is replaced. If it lasts, it needs the operator. */
const REFUSAL_WAIT_MS = 20_000;
/** About as long as a step's attempts take. */
const LONG_FAILURE_MS = 30_000;

export interface Retry {
  /** How many count against the step. */
  attempts: number;
  waitMs: number;
}

export type AfterFailure = ({ kind: 'retry' } & Retry) | { kind: 'give_up' | 'fail_run'; cause: string };

/** How a run stands with the provider whose call failed. */
export interface ProviderState {
  hasAnswered: boolean;
  failingForMs: number;
  /** How long it has done nothing but refuse. */
  refusingForMs: number;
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
  if (reach === 'request' || attempts >= most) return { kind: 'give_up', cause: message };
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
  { hasAnswered, failingForMs, refusingForMs, outageWaitMs }: ProviderState,
  isUp: () => Promise<boolean>,
): Promise<AfterFailure> {
  const needsOperator = error.reach === 'service';
  const leftMs = Math.min(outageWaitMs - failingForMs, needsOperator ? REFUSAL_WAIT_MS - refusingForMs : Infinity);
  const isInDoubt = attempts >= MAX_ATTEMPTS || failingForMs >= LONG_FAILURE_MS || leftMs <= 0;
  const isDown = needsOperator || (isInDoubt && !(await isUp()));
  // It may have come back just after it failed the step, which therefore gets one more attempt.
  if (!isDown) return afterFailure(error, attempts, MAX_ATTEMPTS + 1);
  if (!hasAnswered || leftMs <= 0) return { kind: 'fail_run', cause: error.message };
  const { least, most } = OUTAGE_WAIT_MS;
  const waitMs = Math.max(error.retryAfterMs ?? 0, least, Math.min(failingForMs / 4, most));
  // A provider often comes back shakily, so the step needs all of its attempts afterwards.
  return retry(0, Math.min(waitMs, leftMs));
}

/** The step gets this far only if its provider answers other requests. */
export function isLastAttempt({ attempts }: { attempts: number }): boolean {
  return attempts > MAX_ATTEMPTS;
}

function retry(attempts: number, waitMs: number): AfterFailure {
  return { kind: 'retry', attempts, waitMs: Math.ceil(Math.min(waitMs, LONGEST_WAIT_MS)) };
}
