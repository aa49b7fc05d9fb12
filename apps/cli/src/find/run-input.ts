import { type Generator, LIMITS, type MatchCondition } from '#contract';
import type { ColumnFlags } from '../collections/commands.js';
import { type Limit, orNull } from '../flags.js';
import { enrichmentOf, type Fields } from '../runs/criteria.js';
import type { Output } from '../runs/output-flags.js';

export const DEFAULT_LIMIT = 50;

export interface FindOptions extends Output, ColumnFlags {
  condition?: MatchCondition[];
  enrich?: Fields;
  limit?: number;
  tier: Generator;
  maxCost?: Limit;
  in?: string[];
  candidates?: string;
  exclude?: string[];
  excludeRun?: string[];
}

/** The fields of a new run that need no file. */
export function runInput(objective: string, options: FindOptions): object {
  const { tier, enrich } = options;
  return {
    objective,
    // The run drafts its own schema, because /ingest gives a slow model less than a minute.
    review: true,
    match_conditions: options.condition,
    enrichments: enrich && [enrichmentOf(enrich, tier)],
    generator: tier,
    match_limit: options.limit ?? (tier === 'preview' ? LIMITS.maxPreviewCandidates : DEFAULT_LIMIT),
    max_cost_usd: orNull(options.maxCost),
    exclude_runs: options.excludeRun,
  };
}
