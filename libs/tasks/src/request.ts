import type { Json, JsonObject, Metadata } from '#contract';
import type { McpServerInput, SourcePolicyInput } from '#research';
import type { WebhookInput } from '#webhooks';

/** A description, or an object that `readSpec` has yet to check. */
export type TaskSchemaInput = Json;

export interface TaskRequest {
  input: string | JsonObject;
  processor: string;
  task_spec?: { output_schema?: TaskSchemaInput; input_schema?: TaskSchemaInput };
  metadata?: Metadata;
  sources?: string[];
  source_policy?: SourcePolicyInput;
  mcp_servers?: McpServerInput[];
  webhook?: WebhookInput;
  max_cost_usd?: number;
  timeout?: number;
  previous_interaction_id?: string;
}
