import type { TerminationReason } from '#contract';
import { type Backlog, isHalting, ofKind, type Release, type StepKind, stepsIn, topUp } from '#runs';
import { type Progress, searchEnd, stillNeeded, undecided } from './stop-rules.js';
import { webSteps } from './web-steps.js';

type Scheduled = Progress & {
  /** How many steps all the workers can take on at once. */
  slots?: number;
};

/** The kinds of step that can lead to another candidate. */
const DISCOVERY: StepKind[] = ['plan', 'discover', 'explore', 'search', 'read', 'identify', 'admit'];

const SMALLEST_FULL_WINDOW = 64;

export function hasLeads(backlog: Backlog): boolean {
  return ofKind(backlog, ...DISCOVERY).length > 0;
}

/** How many more candidates are worth having now. */
export function roomForCandidates(run: Scheduled): number {
  return (run.generator === 'preview' ? 1 : 2) * judgingWindow(run) - undecided(run);
}

/** The kinds of step that may run in this state. */
export function usefulKinds(run: Scheduled): StepKind[] {
  if (run.terminationReason) return [];
  if (searchEnd(run)) return ['enrich'];
  return run.inReview ? ['draft'] : [...DISCOVERY, 'evaluate', 'enrich'];
}

export type Move = { kind: 'finish'; reason: TerminationReason } | { kind: 'work'; release: Release[] };

/** A run ends only once its open steps have settled, so nothing follows its end. */
export function nextMove(run: Scheduled, backlog: Backlog): Move {
  const reason = searchEnd(run);
  const enrich = isHalting(run) ? 0 : Math.min(stepsIn(ofKind(backlog, 'enrich')), fullWindow(run));
  if (reason && enrich === 0 && backlog.every(({ open }) => open === 0)) return { kind: 'finish', reason };
  const release = [...topUp(ofKind(backlog, 'enrich'), enrich), ...(reason ? [] : searchSteps(run, backlog))];
  return { kind: 'work', release };
}

function searchSteps(run: Scheduled, backlog: Backlog): Release[] {
  if (run.inReview) return topUp(ofKind(backlog, 'draft'), 1);
  if (!run.plan) return topUp(ofKind(backlog, 'plan'), 1);
  const window = judgingWindow(run);
  if (stillNeeded(run) === 0) return topUp(ofKind(backlog, 'evaluate'), Math.min(window, run.rechecksOpen));
  // A full window would run dry while the discover step waited its turn in the queue.
  const enough = window < fullWindow(run) ? window : 1.5 * window;
  return [
    ...topUp(ofKind(backlog, 'evaluate'), window),
    ...topUp(ofKind(backlog, 'discover'), undecided(run) < enough ? 1 : 0),
    ...webSteps({ ...run, window, undecided: undecided(run), room: roomForCandidates(run) }, backlog),
  ];
}

/** The rechecks, and the matches still needed over the pass rate so far. The rate starts at one, so an easy run judges no one extra. */
function judgingWindow(run: Scheduled): number {
  const passRate = run.generator === 'preview' ? 1 : (run.matched + 1) / (run.matched + run.unmatched + 1);
  return Math.min(Math.ceil(stillNeeded(run) / passRate) + run.rechecksOpen, fullWindow(run));
}

/**
 * The most steps of one kind that a run has queued or under way. It is enough to keep every worker busy, and leaves
 * the queue short, so that a large run cannot crowd out a small one.
 */
function fullWindow({ slots = 0 }: Scheduled): number {
  return Math.max(slots, SMALLEST_FULL_WINDOW);
}
