import { MAX_ROUNDS, nextSearches, failedRound } from './next-searches.js';

const search = (query, changes = {}) => ({
  round: 0,
  query,
  page: 0,
  more: true,
  failure: null,
  candidates: 5,
  matches: 1,
  ...changes,
});
const spent = (round, matches) => search(`q${round}`, { round, more: false, matches });

test.each([
  ['plans the first round', [], { kind: 'plan', round: 0 }],
  [
    'takes the next page of a query that brought candidates',
    [search('a'), search('b', { candidates: 0, matches: 0 })],
    { kind: 'deepen', searches: [{ round: 0, query: 'a', page: 1 }] },
  ],
  [
    'leaves a query after two pages without a match',
    [search('a'), search('a', { page: 1, matches: 0 }), search('a', { page: 2, matches: 0 })],
    { kind: 'plan', round: 1 },
  ],
  ['plans again after one round without a match', [spent(0, 3), spent(1, 0)], { kind: 'plan', round: 2 }],
  ['is dry after two', [spent(0, 3), spent(1, 0), spent(2, 0)], { kind: 'dry' }],
  ['stops at the cap', Array.from({ length: MAX_ROUNDS }, (_, round) => spent(round, 1)), { kind: 'capped' }],
])('a run %s', (_rule, searches, expected) => {
  expect(nextSearches(searches, 2)).toEqual(expected);
});

test('search is down only if a whole round failed', () => {
  const failed = search('b', { round: 1, failure: 'Down.' });
  expect(failedRound([search('a'), failed])).toBe('Down.');
  expect(failedRound([search('a', { round: 1 }), failed])).toBeNull();
});
