import type { EntityRef, Generator, Json, MatchCondition, Metadata } from '#contract';
import type { McpServerInput, SourcePolicyInput } from '#research';
import type { WebhookInput } from '#webhooks';

// What the API hands over once each field has the right type and size. Rules that span fields are checked here.

export interface EnrichmentInput {
  processor?: string;
  output_schema?: { json_schema: Json };
  mcp_servers?: (McpServerInput & { credentials_from?: string })[];
  /** The short form: one text field. */
  name?: string;
  description?: string;
}

export interface EntitySearchInput extends Pick<SchemaInput, 'match_limit' | 'sources' | 'source_policy'> {
  objective: string;
  entity_type: string;
}

export interface SchemaInput {
  objective?: string;
  entity_type?: string;
  match_conditions?: MatchCondition[];
  enrichments?: EnrichmentInput[];
  generator?: Generator;
  match_limit?: number;
  sources?: string[];
  source_policy?: SourcePolicyInput;
}

export interface RunInput extends SchemaInput {
  objective: string;
  review?: boolean;
  exclude_list?: Partial<EntityRef>[];
  exclude_runs?: string[];
  candidate_list?: { name: string; url?: string }[];
  metadata?: Metadata;
  webhook?: WebhookInput;
  max_cost_usd?: number;
  timeout?: number;
}
