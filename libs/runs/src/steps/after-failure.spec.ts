import { ProviderError } from '#contract';
import { afterFailure, MAX_ATTEMPTS } from './after-failure.js';

test.each([
  [new ProviderError('transient', 'Busy.'), 1, { kind: 'retry', waitMs: 1_000 }],
  [new ProviderError('transient', 'Busy.'), 4, { kind: 'retry', waitMs: 8_000 }],
  [new ProviderError('transient', 'Busy.', 90_000), 1, { kind: 'retry', waitMs: 90_000 }],
  [new ProviderError('transient', 'Busy.'), MAX_ATTEMPTS, { kind: 'give_up', cause: 'Busy.' }],
  [new ProviderError('request', 'Filtered.'), 1, { kind: 'give_up', cause: 'Filtered.' }],
  [new ProviderError('service', 'Bad key.'), 1, { kind: 'fail_run', cause: 'Bad key.' }],
  [new Error('Connection terminated unexpectedly'), MAX_ATTEMPTS, { kind: 'interrupted' }],
])('%s on attempt %i leads to %j', (error, attempts, expected) => {
  expect(afterFailure(error, attempts)).toEqual(expected);
});

test("an internal error's text never reaches the user", () => {
  expect(afterFailure(new Error('postgres://secret'), MAX_ATTEMPTS).cause).not.toContain('secret');
});
