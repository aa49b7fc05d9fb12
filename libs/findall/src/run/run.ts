import {
  type Enrichment,
  type MatchCondition,
  type Metadata,
  type Usage,
  type VerdictCounts,
  type Warning,
  WEB,
  type Webhook,
} from '#contract';
import type { StoredMcpServer } from '#inquiries';
import type { CandidateRow, RunRow } from '#platform';
import type { Captures, Finding, QueryGroup } from '#research';
import type { SourcePolicy } from '#web';
import type { Odds } from './odds.js';

export interface StoredEnrichment extends Omit<Enrichment, 'mcp_servers'> {
  mcp_servers?: StoredMcpServer[];
}

interface JsonColumns {
  conditions: MatchCondition[];
  enrichments: StoredEnrichment[];
  metadata: Metadata;
  webhook: Webhook | null;
  plan: QueryGroup[] | null;
  policy: SourcePolicy;
  verdicts: VerdictCounts[];
  odds: Odds;
  captures: Captures | null;
  usage: Usage;
  warnings: Warning[];
}

/** A run's row. prisma/schema.prisma explains the columns. */
export type Run = Omit<RunRow, keyof JsonColumns> & JsonColumns;

export type StoredCandidate = Omit<CandidateRow, 'findings'> & { findings: Finding[] };

export function usesWeb({ sources }: Pick<Run, 'sources'>): boolean {
  return sources.includes(WEB);
}

// Only this room writes these JSON columns, so their shapes are known.

export function toRun(row: RunRow): Run {
  return row as unknown as Run;
}

export function toStoredCandidate(row: CandidateRow): StoredCandidate {
  return row as unknown as StoredCandidate;
}
