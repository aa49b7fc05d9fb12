import { RULES_JUDGE, type TerminationReason } from '#contract';
import type { StepKind } from '#platform';
import type { Run } from './run.js';
import { TIERS } from './tiers.js';

export type Progress = Pick<
  Run,
  | 'generator'
  | 'matchLimit'
  | 'judge'
  | 'inReview'
  | 'stoppedBy'
  | 'halting'
  | 'plan'
  | 'leadsLeft'
  | 'generated'
  | 'matched'
  | 'unmatched'
  | 'discarded'
  | 'held'
  | 'misses'
  | 'unenriched'
>;

export type StepCounts = Partial<Record<StepKind, number>>;

/** The most steps of one kind that a run has queued or under way, so that a large run cannot crowd out a small one. */
const MAX_WINDOW = 64;

/** Rules cost no money, and rank by the very words they judge by, so they can afford to look much further. */
const RULES_PATIENCE_FACTOR = 40;

export function undecided(run: Progress): number {
  return run.generated - run.matched - run.unmatched - run.discarded - run.held;
}

/** Why the search is over, or null while it goes on. It follows from the row alone, so an extension simply reopens it. */
export function searchEnd(run: Progress): TerminationReason | null {
  if (run.stoppedBy) return run.stoppedBy;
  if (stillNeeded(run) <= 0) return 'match_limit_met';
  if (!run.leadsLeft && undecided(run) === 0) return 'candidates_exhausted';
  const patience = TIERS[run.generator].patience * (run.judge === RULES_JUDGE ? RULES_PATIENCE_FACTOR : 1);
  return run.misses >= patience ? 'low_match_rate' : null;
}

/** How many more candidates are worth having now. */
export function roomForCandidates(run: Progress): number {
  return (run.generator === 'preview' ? 1 : 2) * judgingWindow(run) - undecided(run);
}

/** The kinds of step that may run in this state. */
export function usefulKinds(run: Progress): StepKind[] {
  if (run.halting) return [];
  if (searchEnd(run)) return ['enrich'];
  return run.inReview ? ['draft'] : ['plan', 'discover', 'evaluate', 'enrich'];
}

export type Move = { kind: 'finish'; reason: TerminationReason } | { kind: 'work'; release: StepCounts };

/** `open` counts the steps queued or under way. A run ends only once they have settled, so nothing follows its end. */
export function nextMove(run: Progress, open: StepCounts): Move {
  const reason = searchEnd(run);
  const enrich = run.halting ? 0 : Math.min(run.unenriched, MAX_WINDOW);
  if (reason && enrich === 0 && Object.values(open).every((count) => count === 0)) return { kind: 'finish', reason };

  const wanted: StepCounts = { enrich, ...(reason ? {} : searchSteps(run)) };
  const shortfalls = Object.entries(wanted).map(
    ([kind, count]) => [kind, count - (open[kind as StepKind] ?? 0)] as const,
  );
  return { kind: 'work', release: Object.fromEntries(shortfalls.filter(([, count]) => count > 0)) };
}

function searchSteps(run: Progress): StepCounts {
  if (run.inReview) return { draft: 1 };
  if (!run.plan) return { plan: 1 };
  const window = judgingWindow(run);
  return { discover: run.leadsLeft && undecided(run) < window ? 1 : 0, evaluate: Math.min(window, undecided(run)) };
}

/** A preview's limit counts verdicts of either kind. */
function stillNeeded(run: Progress): number {
  return run.matchLimit - run.matched - (run.generator === 'preview' ? run.unmatched : 0);
}

/** The matches still needed over the pass rate so far. The rate starts at one, so an easy run judges no one extra. */
function judgingWindow(run: Progress): number {
  const passRate = run.generator === 'preview' ? 1 : (run.matched + 1) / (run.matched + run.unmatched + 1);
  return Math.min(Math.ceil(stillNeeded(run) / passRate), MAX_WINDOW);
}
