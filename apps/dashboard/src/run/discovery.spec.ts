import { discoveryOf, recentYield } from './discovery.js';

const curveOf = (statuses) => discoveryOf(statuses.map((match_status) => ({ match_status })));

test('only a verdict moves the curve', () => {
  expect(curveOf(['matched', 'generated', 'unmatched', 'discarded', 'matched'])).toEqual([0, 1, 1, 2]);
});

test('the recent yield shows a search that has dried up', () => {
  const curve = curveOf([...Array(61).fill('matched'), ...Array(19).fill('unmatched')]);
  expect(recentYield(curve)).toEqual({ judged: 20, matched: 1 });
  expect(recentYield(curve.slice(0, 4))).toEqual({ judged: 3, matched: 3 });
});
