import type { DueRow, Transaction } from '#platform';
import type { Backlog, Release } from './backlog.js';
import type { NewStep, StepKind } from './catalogue.js';

export async function addSteps(tx: Transaction, runId: string, steps: NewStep[]): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO steps (run_id, kind, input, key, lane)
    SELECT ${runId}, kind, coalesce(input, '{}'), key, lane
    FROM json_to_recordset(${JSON.stringify(steps)}::json) AS step (kind text, input json, key text, lane int)`;
}

/** Gives the waiting steps of these keys another kind and lane. Each stays ahead of those that came after it. */
export async function moveSteps(tx: Transaction, runId: string, steps: NewStep[]): Promise<void> {
  if (steps.length === 0) return;
  await tx.$executeRaw`
    UPDATE steps SET kind = moved.kind, lane = moved.lane
    FROM json_to_recordset(${JSON.stringify(steps)}::json) AS moved (kind text, key text, lane int)
    WHERE run_id = ${runId} AND state = 'waiting' AND steps.key = moved.key`;
}

/** Takes back the steps that no worker holds. They are kept, with fresh attempts, in case the run is reopened. */
export async function withdrawSteps(tx: Transaction, runId: string, except: StepKind[]): Promise<void> {
  await tx.$executeRaw`
    UPDATE steps SET state = 'waiting', turn = turn + 1, attempts = 0, due_at = NULL
    WHERE run_id = ${runId} AND kind <> ALL(${except})
      AND (state = 'ready' OR (state = 'claimed' AND due_at <= now()))`;
}

export function countSteps(tx: Transaction, runId: string): Promise<Backlog> {
  return tx.$queryRaw<Backlog>`
    SELECT kind, lane, (count(*) FILTER (WHERE state = 'waiting'))::int AS waiting,
           (count(*) FILTER (WHERE state <> 'waiting'))::int AS open
    FROM steps WHERE run_id = ${runId} GROUP BY kind, lane`;
}

export async function hasStep(tx: Transaction, runId: string, kind: StepKind): Promise<boolean> {
  return (await tx.step.count({ where: { runId, kind }, take: 1 })) > 0;
}

export async function releaseSteps(tx: Transaction, runId: string, release: Release[]): Promise<DueRow[]> {
  if (release.length === 0) return [];
  return tx.$queryRaw<DueRow[]>`
    WITH released AS (
      UPDATE steps SET state = 'ready', turn = turn + 1, due_at = now()
      WHERE id = ANY(ARRAY(
        SELECT oldest.id
        FROM json_to_recordset(${JSON.stringify(release)}::json) AS wanted (kind text, lane int, count int),
             LATERAL (
               SELECT id FROM steps
               WHERE run_id = ${runId} AND state = 'waiting' AND kind = wanted.kind AND lane IS NOT DISTINCT FROM wanted.lane
               ORDER BY id LIMIT wanted.count
             ) AS oldest
      ))
      RETURNING id, turn
    )
    SELECT id::text, turn FROM released ORDER BY released.id`;
}
