import { ProviderError } from '#contract';

/** One error for services that could each have answered. It is transient while any of them may recover. */
export function allFailed(errors: ProviderError[]): ProviderError {
  const message = [...new Set(errors.map((error) => error.message))].join(' ');
  const waits = errors.filter(({ reach }) => reach === 'transient').map(({ retryAfterMs }) => retryAfterMs ?? 0);
  if (waits.length > 0) return new ProviderError('transient', message, Math.min(...waits) || undefined);
  return new ProviderError(errors.some(({ reach }) => reach === 'request') ? 'request' : 'service', message);
}
