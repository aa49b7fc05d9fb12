import type { WorkContext } from '#contract';
import type { DueRow, StepKind } from '#platform';
import type { RunChange } from '../run/run-change.js';
import type { Run } from '../run/run.js';

/** A step that this worker has claimed. */
export interface Step<Input = unknown> extends DueRow {
  runId: string;
  kind: StepKind;
  candidateId: string | null;
  input: Input;
  /** This one included. */
  attempts: number;
}

/** Stores a step's result. It runs under the run's lock, and at most once for a step. */
export type Settle = (change: RunChange) => Promise<void> | void;

export interface StepHandler {
  /** The slow part. It holds no lock and writes nothing to the run, so it is safe to repeat. */
  perform(step: Step, run: Run, context: WorkContext): Promise<Settle>;
  /** Settles a step that cannot be done. Where there is no such method, the run cannot go on without the step and fails. */
  giveUp?(step: Step, cause: string): Settle;
}

export function candidateOf(step: Step): string {
  if (step.candidateId === null) throw new Error(`The ${step.kind} step ${step.id} has no candidate.`);
  return step.candidateId;
}
