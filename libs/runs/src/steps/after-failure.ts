import { ProviderError } from '#contract';
import { isDatabaseOutage } from '#platform';

/** Only a step's own failures count. A lost worker or database says nothing about it. */
export const MAX_ATTEMPTS = 6;

const FIRST_WAIT_MS = 1_000;
const LONGEST_WAIT_MS = 3_600_000;

export type AfterFailure =
  | { kind: 'interrupted' }
  | { kind: 'retry'; waitMs: number }
  | { kind: 'give_up'; cause: string }
  | { kind: 'fail_run'; cause: string };

export function afterFailure(error: unknown, attempts: number): AfterFailure {
  if (isDatabaseOutage(error)) return { kind: 'interrupted' };
  // Only a provider's message is written for users. Any other may hold details of the server.
  const { reach, message, retryAfterMs } =
    error instanceof ProviderError
      ? error
      : new ProviderError('transient', 'An internal error occurred. The worker has logged it.');
  if (reach === 'service') return { kind: 'fail_run', cause: message };
  if (reach === 'request' || attempts >= MAX_ATTEMPTS) return { kind: 'give_up', cause: message };
  return {
    kind: 'retry',
    waitMs: Math.ceil(Math.min(retryAfterMs ?? FIRST_WAIT_MS * 2 ** (attempts - 1), LONGEST_WAIT_MS)),
  };
}
