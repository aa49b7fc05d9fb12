import { WEB } from '#contract';
import type { FindAllRunRow } from '#platform';
import type * as runs from '#runs';
import type { Condition } from '../conditions/conditions.js';
import type { StoredEnrichment } from '../enrichment/enrichments.js';

/** prisma/schema.prisma explains the columns. */
export interface Run extends runs.BaseRun, FindAllRunRow {
  conditions: Condition[];
  enrichments: StoredEnrichment[];
}

export type RunChange = runs.RunChange<Run>;
export type Settle = runs.Settle<Run>;
export type StepHandler<Kind extends runs.StepKind> = runs.StepHandler<Run, Kind>;

export function usesWeb({ sources }: Pick<Run, 'sources'>): boolean {
  return sources.includes(WEB);
}
