import { asRecords, type DueRow, type StepKind, type Transaction } from '#platform';
import type { Backlog, Release } from './backlog.js';

export interface NewStep {
  kind: StepKind;
  candidateId?: string;
  input?: object;
  key?: string;
  fits?: number | null;
  publishers?: number;
}

export async function addSteps(tx: Transaction, runId: string, steps: NewStep[]): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO steps (run_id, kind, candidate_id, input, key, fits, publishers)
    SELECT ${runId}, * FROM json_to_recordset(${asRecords(steps)}::json)
      AS step (kind step_kind, "candidateId" text, input json, key text, fits int, publishers int)`;
}

/** Takes back the steps that no worker holds. They stay owed, in case the run is reopened. */
export async function withdrawSteps(tx: Transaction, runId: string, except: StepKind[]): Promise<void> {
  await tx.$executeRaw`
    UPDATE steps SET state = 'waiting', turn = turn + 1, due_at = NULL
    WHERE run_id = ${runId} AND kind::text <> ALL(${except})
      AND (state = 'ready' OR (state = 'claimed' AND due_at <= now()))`;
}

export function countSteps(tx: Transaction, runId: string): Promise<Backlog> {
  return tx.$queryRaw<Backlog>`
    SELECT kind, fits, (count(*) FILTER (WHERE state = 'waiting'))::int AS waiting,
           (count(*) FILTER (WHERE state <> 'waiting'))::int AS open
    FROM steps WHERE run_id = ${runId} GROUP BY kind, fits`;
}

export async function releaseSteps(tx: Transaction, runId: string, release: Release[]): Promise<DueRow[]> {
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
