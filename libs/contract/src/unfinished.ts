import type { FindAllRun } from './findall.js';

export const LOOKUP_WARNINGS = ['enrichment_failed', 'mcp_server_failed', 'mcp_tool_failed'];
const SEARCH_WARNINGS = ['candidates_discarded', 'search_failed'];

/** What resuming would take up: a search that stopped early, failed lookups, or failed searches and candidates. */
export type Unfinished = 'stopped' | 'lookups' | 'candidates';

export function unfinishedIn({ status, warnings }: Pick<FindAllRun, 'status' | 'warnings'>): Unfinished | null {
  const reason = status.termination_reason;
  // Without funds, a resumed run would stop again at once.
  if (status.is_active || reason === 'insufficient_funds') return null;
  if (reason !== 'match_limit_met' && reason !== 'candidates_exhausted') return 'stopped';
  const warnsOf = (types: string[]) => warnings.some(({ type }) => types.includes(type));
  if (warnsOf(LOOKUP_WARNINGS)) return 'lookups';
  // With no room for more matches, the server tries no candidate again.
  return reason === 'candidates_exhausted' && warnsOf(SEARCH_WARNINGS) ? 'candidates' : null;
}
