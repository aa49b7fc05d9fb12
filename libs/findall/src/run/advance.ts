import type { RunStatus, TerminationReason } from '#contract';
import type { DueRow } from '#platform';
import { countSteps, releaseSteps, withdrawSteps } from '#runs';
import { updateCoverage } from './coverage.js';
import { hasLeads, nextMove, searchEnd, usefulKinds } from './progress.js';
import type { RunChange } from './run-change.js';

const END_STATUS: Record<TerminationReason, RunStatus> = {
  match_limit_met: 'completed',
  low_match_rate: 'completed',
  candidates_exhausted: 'completed',
  user_cancelled: 'cancelled',
  error_occurred: 'failed',
  timeout: 'failed',
  insufficient_funds: 'completed',
};

/** Ends the run, or tops up its window. */
export async function advance(change: RunChange): Promise<DueRow[]> {
  const { tx, run } = change;
  let backlog = await countSteps(tx, run.id);
  run.leadsLeft = hasLeads(backlog);
  if (searchEnd(run)) {
    await withdrawSteps(tx, run.id, usefulKinds(run));
    backlog = await countSteps(tx, run.id);
  }

  const move = nextMove({ ...run, slots: change.circumstances.slots }, backlog);
  if (move.kind === 'work') return releaseSteps(tx, run.id, move.release);
  await updateCoverage(change);
  // The answers that were already paid for may have finished the job.
  if (run.stoppedBy === 'insufficient_funds' && run.unenriched === 0 && searchEnd({ ...run, stoppedBy: null }))
    Object.assign(run, { stoppedBy: null, error: null });
  // An outage must not pass for a search that found nothing.
  if (run.error && run.matched + run.unmatched === 0) run.stoppedBy ??= 'error_occurred';
  const reason = searchEnd(run) ?? move.reason;
  if (reason === 'insufficient_funds' && run.error) change.warn({ type: reason, message: run.error });
  change.setStatus(END_STATUS[reason], reason);
  return [];
}
