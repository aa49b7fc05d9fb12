import { nextCommand } from './next-command.js';

test.each([
  ['error_occurred', [], 'resume ID'],
  ['timeout', [], 'resume ID'],
  ['user_cancelled', [], 'resume ID'],
  ['low_match_rate', [], 'resume ID'],
  ['insufficient_funds', ['enrichment_failed'], 'budget ID DOLLARS'],
  ['match_limit_met', ['candidates_discarded'], 'extend ID 10'],
  ['match_limit_met', ['mcp_tool_failed'], 'resume ID'],
  ['candidates_exhausted', ['search_failed'], 'resume ID'],
  ['candidates_exhausted', ['pages_unread'], null],
])('after %s with the warnings %j, the next command is %s', (termination_reason, types, command) => {
  const run = { findall_id: 'ID', status: { termination_reason }, warnings: types.map((type) => ({ type })) };
  expect(nextCommand(run)).toBe(command);
});
