import { afterAttempt } from './retry-schedule.js';

const first = { retryAfterMs: 0, attempts: 1, ageMs: 0 };

test.each([
  [{ statusCode: 204 }, { status: 'delivered' }],
  [{ statusCode: 410 }, { status: 'failed' }],
  [{ statusCode: 302 }, { status: 'pending', waitMs: 5_000 }],
  [
    { statusCode: 429, retryAfterMs: 60_000 },
    { status: 'pending', waitMs: 60_000 },
  ],
])('%j leads to %j', (outcome, expected) => {
  expect(afterAttempt({ ...first, ...outcome })).toEqual(expected);
});

test('a dead receiver is tried with doubling waits, for the last time after exactly 48 hours', () => {
  const waits = [];
  let ageMs = 0;
  for (;;) {
    const next = afterAttempt({ statusCode: null, retryAfterMs: 0, attempts: waits.length + 1, ageMs });
    if (next.status !== 'pending') break;
    waits.push(next.waitMs);
    ageMs += next.waitMs;
  }
  expect(waits.slice(0, 4)).toEqual([5_000, 10_000, 20_000, 40_000]);
  expect([Math.max(...waits), ageMs]).toEqual([4 * 3_600_000, 48 * 3_600_000]);
});
