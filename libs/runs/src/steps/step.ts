import type { Provider, WorkContext } from '#contract';
import type { DueRow, RunKind } from '#platform';
import { RunChange } from '../run-change.js';
import { RunStore } from '../run-store.js';
import type { BaseRun } from '../run.js';
import type { StepInputs, StepKind } from './catalogue.js';

/** A step that this worker has claimed. */
export interface Step<Kind extends StepKind = StepKind> extends DueRow {
  runId: string;
  runKind: RunKind;
  runModifiedAt: Date;
  workspaceId: string;
  kind: Kind;
  input: StepInputs[Kind];
  /** This one included. */
  attempts: number;
  losses: number;
  /** As JSON, by a digest of the request: what earlier attempts were answered. */
  answers: Record<string, string> | null;
  /** Its workspace's spending has a limit. */
  isOnCredit: boolean;
}

/** Stores a step's result. It runs under the run's lock, and at most once for a step. */
export type Settle<Run extends BaseRun> = (change: RunChange<Run>) => Promise<void> | void;

export interface StepHandler<Run extends BaseRun, Kind extends StepKind = StepKind> {
  /** The slow part. It holds no lock and writes nothing to the run, so it is safe to repeat. */
  perform(step: Step<Kind>, run: Run, context: WorkContext): Promise<Settle<Run>>;
  /** Settles a step that cannot be done. Where there is no such method, the run cannot go on without the step and fails. */
  giveUp?(step: Step<Kind>, cause: string, run: Run): Settle<Run> | Promise<Settle<Run>>;
}

export type StepHandlers<Run extends BaseRun> = { [Kind in StepKind]?: StepHandler<Run, Kind> };

/** How one kind of run gets its steps done. */
export interface Workflow<Run extends BaseRun> {
  store: RunStore<Run>;
  handlers: StepHandlers<Run>;
  /** Whether the run has a use for such a step now. */
  wants(run: Run, kind: StepKind): boolean;
  afterGivingUp?(change: RunChange<Run>, cause: string): void;
}

/** Makes a small call that says nothing of any run, and throws if the provider fails it. */
export interface Probe {
  ask(provider: Provider, run: BaseRun, context: WorkContext): Promise<void>;
}
