import { hasEnded } from '#runs';
import type { RunChange } from '../run/run.js';
import { naturalEnd } from './stop-rules.js';

/** Makes an ended run active again. A search that was halted stays so, and the run returns to the same end. */
export function reopen(change: RunChange): void {
  const { run } = change;
  if (!hasEnded(run)) return;
  const wasHalted = run.terminationReason !== 'match_limit_met' && !naturalEnd(run);
  if (wasHalted && !run.stoppedBy) Object.assign(run, { stoppedBy: run.terminationReason, lastFailure: run.error });
  restart(change);
}

/** For a run that ran out of funds: it goes on with whatever it was doing. */
export function reopenWithFunds(change: RunChange): void {
  const { run } = change;
  if (run.stoppedBy === 'insufficient_funds') Object.assign(run, { stoppedBy: null, lastFailure: null });
  restart(change);
}

/** Lifts whatever stopped the search, and gives it its patience anew. */
export function reopenSearch(change: RunChange): void {
  Object.assign(change.run, { stoppedBy: null, lastFailure: null, misses: 0 });
  restart(change);
}

function restart(change: RunChange): void {
  change.run.failures = 0;
  change.withdrawWarning('insufficient_funds');
  change.apply({ kind: 'reopen' });
}
