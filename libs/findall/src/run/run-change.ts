import { isTerminal } from '#contract';
import type { RunChange as Change } from '#runs';
import type { Run } from './run.js';
import { presentSchema } from './wire.js';

export type RunChange = Change<Run>;

export function announceSchema(change: RunChange): void {
  change.emit({ type: 'findall.schema.updated', data: presentSchema(change.run) });
}

/** Makes an ended run active again. */
export function reopen(change: RunChange): void {
  if (!isTerminal(change.run.status)) return;
  change.run.halting = false;
  change.run.failures = 0;
  change.setStatus('running');
}

/** Keeps the cause, in case the run should end with no one judged. The cause of a halt stands. */
export function noteOutage({ run }: RunChange, cause: string): void {
  if (!run.stoppedBy) run.error = cause;
}
