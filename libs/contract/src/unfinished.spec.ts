import { unfinishedIn } from './unfinished.js';

test.each([
  [null, ['enrichment_failed'], null],
  ['error_occurred', [], 'stopped'],
  ['timeout', [], 'stopped'],
  ['user_cancelled', [], 'stopped'],
  ['low_match_rate', [], 'stopped'],
  ['insufficient_funds', ['enrichment_failed'], null],
  ['match_limit_met', ['candidates_discarded'], null],
  ['match_limit_met', ['mcp_server_failed'], 'lookups'],
  ['candidates_exhausted', ['candidates_discarded'], 'candidates'],
  ['candidates_exhausted', ['pages_unread'], null],
])('after %s with the warnings %j, what is unfinished is %s', (termination_reason, types, unfinished) => {
  const status = { is_active: termination_reason === null, termination_reason };
  expect(unfinishedIn({ status, warnings: types.map((type) => ({ type })) })).toBe(unfinished);
});
