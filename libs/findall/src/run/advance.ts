import { isTerminal, type RunStatus, type TerminationReason } from '#contract';
import type { DueRow, StepKind, Transaction } from '#platform';
import type { Backlog, Release } from './backlog.js';
import { hasLeads, nextMove, searchEnd, usefulKinds } from './progress.js';
import type { RunChange } from './run-change.js';

const END_STATUS: Record<TerminationReason, RunStatus> = {
  match_limit_met: 'completed',
  low_match_rate: 'completed',
  candidates_exhausted: 'completed',
  user_cancelled: 'cancelled',
  error_occurred: 'failed',
  timeout: 'failed',
};

/** Follows every change to a run: ends it, or tops up its window. Returns the steps that now need a job. */
export async function advance(change: RunChange): Promise<DueRow[]> {
  const { tx, run } = change;
  if (isTerminal(run.status)) return [];
  let backlog = await countSteps(tx, run.id);
  run.leadsLeft = hasLeads(backlog);
  if (searchEnd(run)) {
    await withdrawSteps(tx, run.id, usefulKinds(run));
    backlog = await countSteps(tx, run.id);
  }

  const move = nextMove(run, backlog);
  if (move.kind === 'work') return releaseSteps(tx, run.id, move.release);
  change.setStatus(END_STATUS[move.reason], move.reason);
  return [];
}

/** Takes back the steps that no worker holds. They stay owed, in case the run is reopened. */
async function withdrawSteps(tx: Transaction, runId: string, except: StepKind[]): Promise<void> {
  await tx.$executeRaw`
    UPDATE steps SET state = 'waiting', turn = turn + 1, due_at = NULL
    WHERE run_id = ${runId} AND kind::text <> ALL(${except})
      AND (state = 'ready' OR (state = 'claimed' AND due_at <= now()))`;
}

function countSteps(tx: Transaction, runId: string): Promise<Backlog> {
  return tx.$queryRaw<Backlog>`
    SELECT kind, fits, (count(*) FILTER (WHERE state = 'waiting'))::int AS waiting,
           (count(*) FILTER (WHERE state <> 'waiting'))::int AS open
    FROM steps WHERE run_id = ${runId} GROUP BY kind, fits`;
}

async function releaseSteps(tx: Transaction, runId: string, release: Release[]): Promise<DueRow[]> {
  if (release.length === 0) return [];
  return tx.$queryRaw<DueRow[]>`
    WITH released AS (
      UPDATE steps SET state = 'ready', turn = turn + 1, due_at = now()
      WHERE id = ANY(ARRAY(
        SELECT oldest.id
        FROM json_to_recordset(${JSON.stringify(release)}::json) AS wanted (kind step_kind, fits int, count int),
             LATERAL (
               SELECT id FROM steps
               WHERE run_id = ${runId} AND state = 'waiting' AND kind = wanted.kind AND fits IS NOT DISTINCT FROM wanted.fits
               ORDER BY id LIMIT wanted.count
             ) AS oldest
      ))
      RETURNING id, turn
    )
    SELECT id::text, turn FROM released ORDER BY released.id`;
}
