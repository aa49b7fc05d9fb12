import fc from 'fast-check';
import { estimateCoverage } from './estimate-coverage.js';

const named = (count, once = 0, twice = 0) => ({ count, once, twice });
const judged = (matched, unmatched = 0, unjudged = named(0)) => ({ matched, unmatched, unjudged });

test.each([
  ['two publishers', named(20, 5, 10), 2],
  ['nine matches', named(9, 2, 5), 8],
  ['hardly a match named twice', named(20, 18, 2), 8],
])('there is no estimate from %s', (_, matched, publishers) => {
  expect(estimateCoverage([judged(matched)], publishers)).toBeNull();
});

test('matches named once stand for others that no one named', () => {
  // Chao2 by hand: 40 + 4/5 * 21 * 20 / (2 * 8).
  expect(estimateCoverage([judged(named(40, 21, 7))], 5)).toMatchObject({ estimated_matches: 61, sources: 5 });
});

test('names still to be judged count at the rate of their own kind', () => {
  const waiting = named(100);
  const estimate = (good, poor) =>
    estimateCoverage([judged(named(40), 40, good), judged(named(0), 79, poor)], 5).estimated_matches;
  expect([estimate(waiting, named(0)), estimate(named(0), waiting)]).toEqual([90, 40]);
});

test('the range is in order, never below the matches found, and never a single number', () => {
  const count = fc.nat(300);
  const entities = fc.tuple(count, count, count).map(([once, twice, more]) => named(once + twice + more, once, twice));
  const stratum = fc.record({ matched: entities, unmatched: count, unjudged: entities });
  fc.assert(
    fc.property(fc.array(stratum, { maxLength: 4 }), (others) => {
      const strata = [judged(named(10)), ...others];
      const { low, estimated_matches, high } = estimateCoverage(strata, 6);
      const found = strata.reduce((sum, { matched }) => sum + matched.count, 0);
      expect([found <= low, low <= estimated_matches, estimated_matches <= high, low < high]).not.toContain(false);
    }),
    { seed: 1 },
  );
});
