import type { DueRow } from '#platform';
import { countSteps, ofKind, releaseSteps, withdrawSteps } from '#runs';
import { updateCoverage } from '../results/coverage.js';
import type { RunChange } from '../run/run.js';
import { hasLeads, nextMove, usefulKinds } from './next-move.js';
import { ending, searchEnd } from './stop-rules.js';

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
  const end = ending(run, move.reason, ofKind(backlog, 'enrich').length === 0);
  if (end.reason === 'insufficient_funds' && end.error) change.warn({ type: end.reason, message: end.error });
  change.apply(end);
  return [];
}
