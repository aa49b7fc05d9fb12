import type { Enrichment, MatchCondition, Metadata, Usage, Warning, Webhook } from '#contract';
import type { CandidateRow, RunRow } from '#platform';
import type { Finding, QueryGroup } from '#research';

interface JsonColumns {
  conditions: MatchCondition[];
  enrichments: Enrichment[];
  metadata: Metadata;
  webhook: Webhook | null;
  plan: QueryGroup[] | null;
  usage: Usage;
  warnings: Warning[];
}

/** A run's row. prisma/schema.prisma explains the columns. */
export type Run = Omit<RunRow, keyof JsonColumns> & JsonColumns;

export type StoredCandidate = Omit<CandidateRow, 'findings'> & { findings: Finding[] };

// Only this room writes these JSON columns, so their shapes are known.

export function toRun(row: RunRow): Run {
  return row as unknown as Run;
}

export function toStoredCandidate(row: CandidateRow): StoredCandidate {
  return row as unknown as StoredCandidate;
}
