import type { FindAllRun } from '#contract';

const FAILED_LOOKUPS = ['enrichment_failed', 'mcp_server_failed', 'mcp_tool_failed'];
const FAILED_SEARCHES = ['candidates_discarded', 'search_failed'];

/** The `muster runs` command that takes a run further, if there is one. */
export function nextCommand({ findall_id: id, status, generator, warnings }: FindAllRun): string | null {
  if (status.is_active) return `watch ${id}`;
  const warnsOf = (types: string[]) => warnings.some(({ type }) => types.includes(type));
  switch (status.termination_reason) {
    case 'insufficient_funds':
      return `budget ${id} DOLLARS`;
    case 'match_limit_met':
      // With no room for more matches, only the lookups are tried again.
      if (warnsOf(FAILED_LOOKUPS)) return `resume ${id}`;
      return generator === 'preview' ? null : `extend ${id} 10`;
    case 'candidates_exhausted':
      return warnsOf([...FAILED_LOOKUPS, ...FAILED_SEARCHES]) ? `resume ${id}` : null;
    default:
      return `resume ${id}`;
  }
}
