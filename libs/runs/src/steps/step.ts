import type { WorkContext } from '#contract';
import type { DueRow, StepKind } from '#platform';
import type { RunChange } from '../run-change.js';
import type { RunStore } from '../run-store.js';
import type { BaseRun } from '../run.js';

/** A step that this worker has claimed. */
export interface Step<Input = unknown> extends DueRow {
  runId: string;
  workspaceId: string;
  kind: StepKind;
  candidateId: string | null;
  input: Input;
  /** This one included. */
  attempts: number;
  losses: number;
  /** Its workspace's spending has a limit. */
  isOnCredit: boolean;
}

/** Stores a step's result. It runs under the run's lock, and at most once for a step. */
export type Settle<Run extends BaseRun> = (change: RunChange<Run>) => Promise<void> | void;

export interface StepHandler<Run extends BaseRun> {
  /** The slow part. It holds no lock and writes nothing to the run, so it is safe to repeat. */
  perform(step: Step, run: Run, context: WorkContext): Promise<Settle<Run>>;
  /** Settles a step that cannot be done. Where there is no such method, the run cannot go on without the step and fails. */
  giveUp?(step: Step, cause: string): Settle<Run>;
}

/** How one kind of run gets its steps done. */
export interface Workflow<Run extends BaseRun> {
  store: RunStore<Run>;
  /** Undefined while the run has no use for such a step. */
  handlerFor(kind: StepKind, run: Run): StepHandler<Run> | undefined;
  afterGivingUp?(change: RunChange<Run>, cause: string): Promise<void>;
}
