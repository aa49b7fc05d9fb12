import { ConflictError, type ErrorBody, type EventContent, type Waiting } from '#contract';
import type { DueRow, RunKind, RunRow } from '#platform';
import { hasEnded } from './lifecycle.js';
import type { RunChange } from './run-change.js';
import type { OwnTable } from './runs-table.js';

/** The columns that every kind of run has. prisma/schema.prisma explains them. */
export type BaseRun = RunRow;

/** What makes a FindAll run differ from a task. */
export interface RunType<Run extends BaseRun> {
  kind: RunKind;
  /** How its ids begin. */
  prefix: string;
  /** What the API calls its id. */
  idName: string;
  table: OwnTable;
  /** Sent when the status changes, and as a heartbeat. */
  statusEvent(run: Run): EventContent;
  /** Follows every change to an active run: ends it, or releases steps. Returns the steps that now need a job. */
  advance(change: RunChange<Run>): Promise<DueRow[]>;
}

/** How a request names a run. Another workspace's run does not exist for it. */
export interface RunRef {
  workspaceId: string;
  id: string;
}

export function presentError(run: BaseRun): ErrorBody {
  return { ref_id: run.id, message: run.error ?? 'The run failed.', detail: null };
}

export function presentWaiting({ outage }: BaseRun): Waiting | null {
  if (!outage) return null;
  const { reason, since, nextTry } = outage;
  return { reason, since: new Date(since).toISOString(), next_try: new Date(nextTry).toISOString() };
}

export function checkResumable(run: BaseRun): void {
  if (hasEnded(run)) return;
  const state = run.outage ? 'waiting for a provider, and tries again by itself' : run.status;
  throw new ConflictError(`The run is ${state}. Only one that has ended can be resumed.`);
}
