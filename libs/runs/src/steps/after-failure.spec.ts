import { ProviderError } from '#contract';
import { afterFailure, afterProviderFailure, asProviderError, MAX_ATTEMPTS } from './after-failure.js';

const busy = new ProviderError('transient', 'Busy.');
const badKey = new ProviderError('service', 'Bad key.');
const retry = (attempts, waitMs) => ({ kind: 'retry', attempts, waitMs });

test.each([
  [busy, 1, retry(1, 1_000)],
  [busy, 4, retry(4, 8_000)],
  [new ProviderError('transient', 'Busy.', 90_000), 1, retry(1, 90_000)],
  [busy, MAX_ATTEMPTS, { kind: 'give_up', cause: 'Busy.' }],
  [new ProviderError('request', 'Filtered.'), 1, { kind: 'give_up', cause: 'Filtered.' }],
  [badKey, 1, { kind: 'fail_run', cause: 'Bad key.' }],
])('%s on attempt %i leads to %j', (error, attempts, expected) => {
  expect(afterFailure(error, attempts)).toEqual(expected);
});

test("an internal error's text never reaches the user", () => {
  expect(asProviderError(new Error('postgres://secret')).message).not.toContain('secret');
});

const fail = ({ message }) => ({ kind: 'fail_run', cause: message });
const briefly = { failingForMs: 3_000 };

test.each([
  ['is not probed while it has failed briefly', busy, 2, briefly, null, retry(2, 2_000)],
  ['that is down gives the step its attempts back', busy, 6, briefly, false, retry(0, 2_000)],
  ['that has been down a while is probed at every try', busy, 1, {}, false, retry(0, 10_000)],
  ['that has long been down is tried once a minute', busy, 1, { failingForMs: 900_000 }, false, retry(0, 60_000)],
  ['is tried a last time as the wait runs out', busy, 1, { failingForMs: 1_795_000 }, false, retry(0, 5_000)],
  ['that comes back shakily costs the step one attempt', busy, 1, {}, true, retry(1, 1_000)],
  ['that is up again gives the step one more attempt', busy, 6, {}, true, retry(6, 1_000)],
  ['that fails this step alone has it given up', busy, 7, {}, true, { kind: 'give_up', cause: 'Busy.' }],
  ['that refuses once, late in an outage, is waited for', badKey, 1, {}, null, retry(0, 10_000)],
  ['that goes on refusing fails the run', badKey, 1, { refusingForMs: 20_000 }, null, fail(badKey)],
  ['that refuses a key which never worked fails the run', badKey, 1, { hasAnswered: false }, null, fail(badKey)],
  ['that never answered fails the run, and discards no one', busy, 6, { hasAnswered: false }, false, fail(busy)],
  ['that is down for too long fails the run', busy, 2, { failingForMs: 1_800_000 }, false, fail(busy)],
])('a provider %s', async (_rule, error, attempts, state, isUp, expected) => {
  let probes = 0;
  const provider = { hasAnswered: true, failingForMs: 40_000, refusingForMs: 0, outageWaitMs: 1_800_000, ...state };
  expect(await afterProviderFailure(error, attempts, provider, async () => (probes++, isUp))).toEqual(expected);
  expect(probes).toBe(isUp === null ? 0 : 1);
});
