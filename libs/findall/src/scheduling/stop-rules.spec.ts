import { ending, searchEnd } from './stop-rules.js';

const searching = {
  ...{ status: 'running', terminationReason: null, error: null, stoppedBy: null, lastFailure: null },
  ...{ generator: 'core', matchLimit: 5, plan: [], leadsLeft: true, sources: [], misses: 0, extraPatience: 0 },
  ...{ generated: 9, matched: 2, unmatched: 0, discarded: 0, held: 0, rechecksOpen: 0, rechecksMatched: 0 },
};
const broke = { terminationReason: 'insufficient_funds', error: 'No funds.' };
const noOneJudged = { leadsLeft: false, matched: 0, discarded: 9 };

test.each([
  ['out of funds says so', broke, true, 'completed insufficient_funds No funds.'],
  ['whose last paid answers met its limit is done', { ...broke, matched: 5 }, true, 'completed match_limit_met null'],
  [
    'with matches left to enrich is still out of funds',
    { ...broke, matched: 5 },
    false,
    'completed insufficient_funds No funds.',
  ],
  [
    'cancelled while it enriched is cancelled',
    { terminationReason: 'user_cancelled', matched: 5 },
    false,
    'cancelled user_cancelled null',
  ],
  [
    'enriched after it failed fails as before',
    { stoppedBy: 'timeout', lastFailure: 'Late.' },
    true,
    'failed timeout Late.',
  ],
  ['that could judge no one has failed', { ...noOneJudged, lastFailure: 'Down.' }, true, 'failed error_occurred Down.'],
  [
    'that judged some has not',
    { leadsLeft: false, discarded: 7, lastFailure: 'Down.' },
    true,
    'completed candidates_exhausted null',
  ],
])('a run %s', (_rule, state, isEnriched, expected) => {
  const run = { ...searching, ...state };
  const { status, reason, error } = ending(run, searchEnd(run), isEnriched);
  expect(`${status} ${reason} ${error}`).toBe(expected);
});
