import { type Coverage, type Enrichment, type MatchCondition, type VerdictCounts, WEB } from '#contract';
import type { QueryGroup } from '#judges';
import type { CandidateRow, RunRow } from '#platform';
import type { Finding, StoredMcpServer } from '#research';
import type { BaseRun } from '#runs';
import type { Odds } from './odds.js';

export interface StoredEnrichment extends Omit<Enrichment, 'mcp_servers'> {
  mcp_servers?: StoredMcpServer[];
}

interface JsonColumns {
  conditions: MatchCondition[];
  enrichments: StoredEnrichment[];
  plan: QueryGroup[] | null;
  verdicts: VerdictCounts[];
  odds: Odds;
  coverage: Coverage | null;
}

/** A run's row. prisma/schema.prisma explains the columns. */
export type Run = Omit<RunRow, keyof (BaseRun & JsonColumns)> & BaseRun & JsonColumns;

export type StoredCandidate = Omit<CandidateRow, 'findings'> & { findings: Finding[] };

export function usesWeb({ sources }: Pick<Run, 'sources'>): boolean {
  return sources.includes(WEB);
}

/** Only this room writes `findings`, so its shape is known. */
export function toStoredCandidate(row: CandidateRow): StoredCandidate {
  return row as unknown as StoredCandidate;
}
