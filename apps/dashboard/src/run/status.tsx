import { type FindAllRun, type RunStatus, type TerminationReason, unfinishedIn } from '#contract';

const STATUSES: Record<RunStatus, [text: string, tone: string]> = {
  queued: ['Queued', 'live'],
  action_required: ['Needs review', 'warn'],
  running: ['Running', 'live'],
  cancelling: ['Cancelling', 'warn'],
  completed: ['Completed', 'good'],
  failed: ['Failed', 'bad'],
  cancelled: ['Cancelled', ''],
};

export const ENDINGS: Record<TerminationReason, string> = {
  match_limit_met: 'The limit was reached.',
  candidates_exhausted: 'The sources gave no more candidates.',
  low_match_rate: 'The search went too long without a match.',
  user_cancelled: 'Cancelled. What was found is kept.',
  error_occurred: 'An error stopped the run.',
  timeout: 'The run took too long.',
  insufficient_funds: 'The budget is spent.',
};

export function StatusPill(run: { status: RunStatus; termination_reason: TerminationReason | null }) {
  const [text, tone] =
    run.termination_reason === 'insufficient_funds' ? ['Out of budget', 'warn'] : STATUSES[run.status];
  return <span className={`pill dotted ${tone}`}>{text}</span>;
}

/** Also tells what the status alone hides: that the run is waiting, or has completed with work left undone. */
export function RunPill({ run }: { run: FindAllRun }) {
  const caveat = caveatOf(run);
  return caveat ? <span className="pill dotted warn">{caveat}</span> : <StatusPill {...run.status} />;
}

function caveatOf(run: FindAllRun): string | null {
  if (run.waiting) return 'Waiting';
  const unfinished = run.status.status === 'completed' && unfinishedIn(run);
  if (!unfinished) return null;
  return unfinished === 'stopped' ? 'Gave up' : 'Completed with gaps';
}
