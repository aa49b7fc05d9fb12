import { jest } from '@jest/globals';
import { FetchFailure } from './fetch-failure.js';
import { type RobotsAnswer, RobotsCache } from './robots-cache.js';
import { RobotsRules } from './robots-rules.js';

const ORIGIN = 'https://acme.test';
const DOWN = { failure: new FetchFailure('transient', 'unreachable', 'down') };
const rules = new RobotsRules('');

let now = 1;
beforeAll(() => {
  // lru-cache holds on to the real `performance`, and rereads it after a timer.
  jest.useFakeTimers({ doNotFake: ['performance'] });
  jest.spyOn(performance, 'now').mockImplementation(() => now);
});
afterAll(() => jest.useRealTimers().restoreAllMocks());

function cacheOf(...answers: RobotsAnswer[]) {
  const cache = new RobotsCache(async () => answers.shift()!);
  return (afterMs: number) => {
    now += afterMs;
    jest.runOnlyPendingTimers();
    return cache.rulesFor(ORIGIN);
  };
}

test('a failure is remembered briefly, or for as long as the site asked', async () => {
  const ask = cacheOf(DOWN, { ...DOWN, retryAfterMs: 60_000 }, rules);
  for (const afterMs of [0, 1000, 20_000, 30_000]) await expect(ask(afterMs)).rejects.toThrow('down');
  expect(await ask(40_000)).toBe(rules);
});

test('rules last a day, and longer while the file is out of reach', async () => {
  const newer = new RobotsRules('');
  const ask = cacheOf(rules, DOWN, newer);
  for (const hours of [0, 23, 2]) expect(await ask(hours * 3600_000)).toBe(rules);
  expect(await ask(20_000)).toBe(newer);
});
