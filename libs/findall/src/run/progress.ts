import { RULES_JUDGE, type TerminationReason } from '#contract';
import type { StepKind } from '#platform';
import { TIERS } from '#research';
import { type Backlog, ofKind, type Release, topUp } from '#runs';
import { type Run, usesWeb } from './run.js';
import { webSteps } from './web-steps.js';

export type Progress = Pick<
  Run,
  | 'generator'
  | 'conditions'
  | 'matchLimit'
  | 'judge'
  | 'sources'
  | 'listed'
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
  | 'extraPatience'
  | 'odds'
  | 'longShots'
  | 'unenriched'
> & {
  /** How many steps all the workers can take on at once. */
  slots?: number;
};

/** The kinds of step that can lead to another candidate. */
const DISCOVERY: StepKind[] = ['plan', 'discover', 'explore', 'search', 'read', 'identify', 'admit'];

const SMALLEST_FULL_WINDOW = 64;

/** In collections, rules cost no money and rank by the very words they judge by, so they can afford to look much further. */
const RULES_PATIENCE_FACTOR = 40;

export function hasLeads(backlog: Backlog): boolean {
  return ofKind(backlog, ...DISCOVERY).length > 0;
}

function undecided(run: Progress): number {
  return run.generated - run.matched - run.unmatched - run.discarded - run.held;
}

/** Why the search is over, or null while it goes on. It follows from the row alone, so an extension simply reopens it. */
export function searchEnd(run: Progress): TerminationReason | null {
  if (run.stoppedBy) return run.stoppedBy;
  if (stillNeeded(run) <= 0) return 'match_limit_met';
  if (run.plan && !run.leadsLeft && undecided(run) === 0) return 'candidates_exhausted';
  // Whoever gives a list wants all of it judged.
  if (run.listed) return null;
  const patience =
    TIERS[run.generator].patience * (run.judge === RULES_JUDGE && !usesWeb(run) ? RULES_PATIENCE_FACTOR : 1);
  return run.misses >= patience + run.extraPatience ? 'low_match_rate' : null;
}

/** How many more candidates are worth having now. */
export function roomForCandidates(run: Progress): number {
  return (run.generator === 'preview' ? 1 : 2) * judgingWindow(run) - undecided(run);
}

/** The kinds of step that may run in this state. */
export function usefulKinds(run: Progress): StepKind[] {
  if (run.halting) return [];
  if (searchEnd(run)) return ['enrich'];
  return run.inReview ? ['draft'] : [...DISCOVERY, 'evaluate', 'enrich'];
}

export type Move = { kind: 'finish'; reason: TerminationReason } | { kind: 'work'; release: Release[] };

/** A run ends only once its open steps have settled, so nothing follows its end. */
export function nextMove(run: Progress, backlog: Backlog): Move {
  const reason = searchEnd(run);
  const enrich = run.halting ? 0 : Math.min(run.unenriched, fullWindow(run));
  if (reason && enrich === 0 && backlog.every(({ open }) => open === 0)) return { kind: 'finish', reason };
  const release = [...topUp(ofKind(backlog, 'enrich'), enrich), ...(reason ? [] : searchSteps(run, backlog))];
  return { kind: 'work', release };
}

function searchSteps(run: Progress, backlog: Backlog): Release[] {
  if (run.inReview) return topUp(ofKind(backlog, 'draft'), 1);
  if (!run.plan) return topUp(ofKind(backlog, 'plan'), 1);
  const window = judgingWindow(run);
  // A full window would run dry while the discover step waited its turn in the queue.
  const enough = window < fullWindow(run) ? window : 1.5 * window;
  return [
    ...topUp(ofKind(backlog, 'evaluate'), window),
    ...topUp(ofKind(backlog, 'discover'), undecided(run) < enough ? 1 : 0),
    ...webSteps({ ...run, window, undecided: undecided(run), room: roomForCandidates(run) }, backlog),
  ];
}

/** A preview's limit counts verdicts of either kind. */
function stillNeeded(run: Progress): number {
  return run.matchLimit - run.matched - (run.generator === 'preview' ? run.unmatched : 0);
}

/** The matches still needed over the pass rate so far. The rate starts at one, so an easy run judges no one extra. */
function judgingWindow(run: Progress): number {
  const passRate = run.generator === 'preview' ? 1 : (run.matched + 1) / (run.matched + run.unmatched + 1);
  return Math.min(Math.ceil(stillNeeded(run) / passRate), fullWindow(run));
}

/**
 * The most steps of one kind that a run has queued or under way. It is enough to keep every worker busy, and leaves
 * the queue short, so that a large run cannot crowd out a small one.
 */
function fullWindow({ slots = 0 }: Progress): number {
  return Math.max(slots, SMALLEST_FULL_WINDOW);
}
