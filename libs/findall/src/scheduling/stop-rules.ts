import { RULES_JUDGE, type TerminationReason } from '#contract';
import { TIERS } from '#research';
import { type EndStatus, isHalting, type Transition } from '#runs';
import type { Counts } from '../run/recount.js';
import { type Run, type RunChange, usesWeb } from '../run/run.js';

export type Progress = Counts &
  Pick<Run, 'status' | 'terminationReason' | 'stoppedBy' | 'inReview' | 'plan' | 'leadsLeft' | 'longShots' | 'misses'> &
  Pick<Run, 'generator' | 'conditions' | 'matchLimit' | 'judge' | 'sources' | 'listed' | 'extraPatience'>;

/** In collections, rules cost no money and rank by the very words they judge by, so they can afford to look much further. */
const RULES_PATIENCE_FACTOR = 40;

/** So many steps given up with no success between them are not bad luck with candidates. */
const MAX_FAILURES_IN_A_ROW = 10;

const END_STATUS: Record<TerminationReason, EndStatus> = {
  match_limit_met: 'completed',
  low_match_rate: 'completed',
  candidates_exhausted: 'completed',
  user_cancelled: 'cancelled',
  error_occurred: 'failed',
  timeout: 'failed',
  insufficient_funds: 'completed',
};

export function undecided(run: Progress): number {
  return run.generated - run.matched - run.unmatched - run.discarded - run.held;
}

export function roomForMatches(run: Progress): number {
  return run.matchLimit - (run.matched - run.rechecksMatched);
}

/** A preview's limit counts verdicts of either kind. */
export function stillNeeded(run: Progress): number {
  return Math.max(0, roomForMatches(run) - (run.generator === 'preview' ? run.unmatched : 0));
}

/** Why the search has come to an end by itself. It follows from the counts alone, so an extension simply reopens it. */
export function naturalEnd(run: Progress): TerminationReason | null {
  if (stillNeeded(run) + run.rechecksOpen === 0) return 'match_limit_met';
  if (run.plan && !run.leadsLeft && undecided(run) === 0) return 'candidates_exhausted';
  // Whoever gives a list wants all of it judged.
  if (run.listed) return null;
  const patience =
    TIERS[run.generator].patience * (run.judge === RULES_JUDGE && !usesWeb(run) ? RULES_PATIENCE_FACTOR : 1);
  return run.misses >= patience + run.extraPatience ? 'low_match_rate' : null;
}

/** Why the search is over, or null while it goes on. */
export function searchEnd(run: Progress): TerminationReason | null {
  return run.terminationReason ?? run.stoppedBy ?? naturalEnd(run);
}

/** How a run ends once its search is over, for `reason`, and none of its steps is under way. */
export function ending(
  run: Progress & Pick<Run, 'error' | 'lastFailure'>,
  reason: TerminationReason,
  isEnriched: boolean,
): Transition & { kind: 'end' } {
  const end = (reason: TerminationReason, error: string | null) => ({
    kind: 'end' as const,
    status: END_STATUS[reason],
    reason,
    error,
  });
  const unhalted = run.stoppedBy ?? naturalEnd(run);
  // The answers that were already paid for may have finished the job.
  const wasInTime = reason === 'insufficient_funds' && isEnriched && unhalted !== null;
  if (!unhalted || (isHalting(run) && !wasInTime)) return end(reason, run.error);
  if (run.stoppedBy) return end(run.stoppedBy, run.lastFailure);
  // Failures must not pass for a search that found nothing.
  if (run.lastFailure && run.matched + run.unmatched === 0) return end('error_occurred', run.lastFailure);
  return end(unhalted, null);
}

/** Keeps the cause, in case the run should end with no one judged. The cause of a stop stands. */
export function noteFailure(run: Run, cause: string): void {
  if (!run.stoppedBy) run.lastFailure = cause;
}

export function afterGivingUp(change: RunChange, cause: string): void {
  noteFailure(change.run, cause);
  if (++change.run.failures >= MAX_FAILURES_IN_A_ROW)
    change.apply({ kind: 'halt', reason: 'error_occurred', error: cause });
}
