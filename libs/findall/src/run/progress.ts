import { RULES_JUDGE, type TerminationReason } from '#contract';
import { TIERS } from '#inquiries';
import type { StepKind } from '#platform';
import { type Run, usesWeb } from './run.js';

export type Progress = Pick<
  Run,
  | 'generator'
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
  | 'unenriched'
>;

export type StepCounts = Partial<Record<StepKind, number>>;

/** A run's steps by kind: all that it owes, and those of them that are queued or under way. */
export interface Backlog {
  owed: StepCounts;
  open: StepCounts;
}

/** The kinds of step that can lead to another candidate. */
const DISCOVERY: StepKind[] = ['plan', 'discover', 'explore', 'search', 'read', 'identify', 'admit'];

const IDENTIFIED_AT_ONCE = 16;
/** In judging windows. */
const NAMES_HELD_BACK = 4;
const READ_AT_ONCE = 6;
const SEARCHED_AT_ONCE = 2;

/** The most steps of one kind that a run has queued or under way, so that a large run cannot crowd out a small one. */
const MAX_WINDOW = 64;

/** In collections, rules cost no money and rank by the very words they judge by, so they can afford to look much further. */
const RULES_PATIENCE_FACTOR = 40;

export function hasLeads({ owed }: Backlog): boolean {
  return DISCOVERY.some((kind) => owed[kind]);
}

export function undecided(run: Progress): number {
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
  return run.inReview ? ['draft'] : [...DISCOVERY, 'evaluate', 'enrich'];
}

export type Move = { kind: 'finish'; reason: TerminationReason } | { kind: 'work'; release: StepCounts };

/** A run ends only once its open steps have settled, so nothing follows its end. */
export function nextMove(run: Progress, { owed, open }: Backlog): Move {
  const reason = searchEnd(run);
  const enrich = run.halting ? 0 : Math.min(run.unenriched, MAX_WINDOW);
  if (reason && enrich === 0 && Object.values(open).every((count) => count === 0)) return { kind: 'finish', reason };

  const wanted: StepCounts = { enrich, ...(reason ? {} : searchSteps(run, owed)) };
  const shortfalls = Object.entries(wanted).map(
    ([kind, count]) => [kind, Math.min(count, owed[kind as StepKind] ?? 0) - (open[kind as StepKind] ?? 0)] as const,
  );
  return { kind: 'work', release: Object.fromEntries(shortfalls.filter(([, count]) => count > 0)) };
}

/** Each stage of discovery runs only while the stages after it are short of work, so that little is found in vain. */
function searchSteps(run: Progress, { search = 0, read = 0, identify = 0, admit = 0 }: StepCounts): StepCounts {
  if (run.inReview) return { draft: 1 };
  if (!run.plan) return { plan: 1 };
  const window = judgingWindow(run);
  const room = roomForCandidates(run);
  // A bare name costs a search to judge, so it is held back while pages that may link to it are still to be read.
  const takesNames = (identify === 0 && search + read === 0) || admit >= NAMES_HELD_BACK * window;
  const isShort = undecided(run) + identify < window && !takesNames;
  return {
    evaluate: window,
    discover: undecided(run) < window ? 1 : 0,
    identify: Math.min(room, IDENTIFIED_AT_ONCE),
    admit: takesNames ? Math.min(room, IDENTIFIED_AT_ONCE) : 0,
    read: isShort ? READ_AT_ONCE : 0,
    search: isShort && read < READ_AT_ONCE ? SEARCHED_AT_ONCE : 0,
    // The next searches are chosen by what the last ones brought, so those must have been judged.
    explore: search + read + identify + admit + undecided(run) === 0 ? 1 : 0,
  };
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
