import { nextMove } from './progress.js';

const searching = {
  generator: 'core',
  matchLimit: 10,
  judge: 'model',
  inReview: false,
  stoppedBy: null,
  halting: false,
  plan: [],
  leadsLeft: true,
  generated: 0,
  matched: 0,
  unmatched: 0,
  discarded: 0,
  held: 0,
  misses: 0,
  unenriched: 0,
};
const work = (release) => ({ kind: 'work', release });
const finish = (reason) => ({ kind: 'finish', reason });

test.each([
  ['drafts while under review', { inReview: true }, {}, work({ draft: 1 })],
  ['plans first', { plan: null }, {}, work({ plan: 1 })],
  ['discovers when it has no candidates', {}, {}, work({ discover: 1 })],
  [
    'judges no more than it needs while all pass',
    { generated: 40, matched: 4 },
    { evaluate: 2 },
    work({ evaluate: 4 }),
  ],
  ['judges more at once when few pass', { generated: 90, matched: 4, unmatched: 15 }, {}, work({ evaluate: 24 })],
  ['caps its window', { generated: 900, unmatched: 100 }, {}, work({ evaluate: 64 })],
  ['ends at its limit', { generated: 20, matched: 10 }, {}, finish('match_limit_met')],
  ['lets work under way settle first', { generated: 20, matched: 10 }, { evaluate: 1 }, work({})],
  ['enriches before it ends', { generated: 10, matched: 10, unenriched: 3 }, {}, work({ enrich: 3 })],
  [
    'ends when nothing is left',
    { leadsLeft: false, generated: 3, unmatched: 2, discarded: 1 },
    {},
    finish('candidates_exhausted'),
  ],
  ['gives up after many misses', { generated: 200, unmatched: 150, misses: 150 }, {}, finish('low_match_rate')],
  [
    'abandons enrichment when cancelled',
    { halting: true, stoppedBy: 'user_cancelled', unenriched: 3 },
    {},
    finish('user_cancelled'),
  ],
  [
    'counts every verdict in a preview',
    { generator: 'preview', generated: 10, matched: 3, unmatched: 7 },
    {},
    finish('match_limit_met'),
  ],
])('a run %s', (_rule, state, open, expected) => {
  expect(nextMove({ ...searching, ...state }, open)).toEqual(expected);
});
