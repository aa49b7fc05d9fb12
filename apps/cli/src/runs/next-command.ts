import { type FindAllRun, unfinishedIn } from '#contract';

/** The `muster runs` command that takes a run further, if there is one. */
export function nextCommand(run: FindAllRun): string | null {
  const { findall_id: id, status, generator } = run;
  if (status.is_active) return `watch ${id}`;
  if (unfinishedIn(run)) return `resume ${id}`;
  if (status.termination_reason === 'insufficient_funds') return `budget ${id} DOLLARS`;
  return status.termination_reason === 'match_limit_met' && generator !== 'preview' ? `extend ${id} 10` : null;
}
