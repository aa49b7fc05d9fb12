import { type MatchStatus, RULES_JUDGE } from '#contract';
import { asRecords, type CandidateRow, type FindingRow, Prisma, type Transaction } from '#platform';
import type { Finding } from '#research';
import type { StepInputs } from '#runs';

/** Whom a finding is about, and who made it. */
export interface Origin {
  candidateId: string;
  conditionId?: string;
  enrichmentId?: string;
  /** Null for a note that a lookup failed. */
  judge: string | null;
}

export type StoredCandidate = CandidateRow & { findings: Finding[] };

/** A field keeps the finding that it has. */
export function insertFindings(findings: (Finding & Origin)[]): Prisma.Sql {
  const rows = findings.map(({ judge, retryable = false, ...finding }) => {
    const model = judge === RULES_JUDGE ? null : judge;
    return { ...finding, retryable, model, author: model ? 'model' : 'rules' };
  });
  return Prisma.sql`
    INSERT INTO findings (
      candidate_id, condition_id, enrichment_id, field, verdict, value, reasoning, confidence, citations, parts, places,
      missing, retryable, author, model
    )
    SELECT * FROM json_to_recordset(${asRecords(rows)}::json) AS finding (
      "candidateId" text, "conditionId" text, "enrichmentId" text, field text, verdict verdict, value json, reasoning text,
      confidence confidence, citations json, parts json, places json, missing text, retryable boolean, author author, model text
    )
    ON CONFLICT (candidate_id, field) DO NOTHING`;
}

/** The candidates, each with its findings in the order they were made. */
export async function withFindings<Row extends { id: string; status: MatchStatus; held: boolean }>(
  db: Transaction,
  candidates: Row[],
): Promise<(Row & { findings: Finding[] })[]> {
  const judged = candidates.filter(({ status, held }) => held || status === 'matched' || status === 'unmatched');
  const findings = new Map(judged.map(({ id }): [string, Finding[]] => [id, []]));
  const where = { candidateId: { in: [...findings.keys()] } };
  const rows = judged.length > 0 ? await db.finding.findMany({ where, orderBy: { id: 'asc' } }) : [];
  for (const row of rows) findings.get(row.candidateId)?.push(toFinding(row));
  return candidates.map((candidate) => ({ ...candidate, findings: findings.get(candidate.id) ?? [] }));
}

/** Deletes the findings of these enrichments that only say that a lookup failed, and gives whose they were. */
export function forgetFailedLookups(tx: Transaction, enrichmentIds: string[]): Promise<StepInputs['enrich'][]> {
  return tx.$queryRaw<StepInputs['enrich'][]>`
    WITH gone AS (DELETE FROM findings WHERE enrichment_id = ANY(${enrichmentIds}) AND retryable RETURNING *)
    SELECT candidate_id AS "candidateId", enrichment_id AS "enrichmentId" FROM gone GROUP BY 1, 2 ORDER BY min(id)`;
}

function toFinding(row: FindingRow): Finding {
  return {
    field: row.field,
    value: row.value,
    reasoning: row.reasoning,
    confidence: row.confidence,
    citations: row.citations,
    retryable: row.retryable,
    verdict: row.verdict ?? undefined,
    parts: row.parts ?? undefined,
    places: row.places ?? undefined,
    missing: row.missing ?? undefined,
  };
}
