import { isTerminal } from '#contract';
import type { RunChange as Change } from '#runs';
import { searchEnd } from './progress.js';
import type { Run } from './run.js';
import { presentSchema } from './wire.js';

export type RunChange = Change<Run>;

export function announceSchema(change: RunChange): void {
  change.emit({ type: 'findall.schema.updated', data: presentSchema(change.run) });
}

/** Makes an ended run active again. */
export function reopen(change: RunChange): void {
  const { run } = change;
  if (!isTerminal(run.status)) return;
  run.halting = false;
  run.failures = 0;
  // A halt that came after the search was over stopped only enrichment, which is now going on again.
  if (searchEnd({ ...run, stoppedBy: null })) run.stoppedBy = null;
  change.setStatus('running');
}

/** Keeps the cause, in case the run should end with no one judged. The cause of a halt stands. */
export function noteOutage({ run }: RunChange, cause: string): void {
  if (!run.stoppedBy) run.error = cause;
}
