import type {
  Bill,
  ErrorBody,
  FieldBasis,
  FindAllEventContent,
  McpServer,
  McpToolCall,
  Metadata,
  RunStatus,
  Waiting,
  Warning,
} from './findall.js';
import type { Json, JsonObject } from './json.js';
import type { Integer, Timestamp } from './scalars.js';
import type { UnreadPages } from './unread.js';
import type { Webhook } from './webhooks.js';

export type TaskSchema = { type: 'text'; description: string } | { type: 'json'; json_schema: Json } | { type: 'auto' };

export interface TaskSpec {
  output_schema: TaskSchema;
  input_schema: TaskSchema | null;
}

/** What a task was asked, without the credentials of its MCP servers. */
export interface TaskInput {
  input: string | JsonObject;
  processor: string;
  task_spec: TaskSpec | null;
  metadata: Metadata;
  sources: string[];
  source_policy: { include_domains: string[]; exclude_domains: string[] };
  mcp_servers: McpServer[];
  webhook: Webhook | null;
  previous_interaction_id: string | null;
}

export interface TaskRun {
  run_id: string;
  interaction_id: string;
  status: RunStatus;
  is_active: boolean;
  processor: string;
  metadata: Metadata;
  taskgroup_id: null;
  created_at: Timestamp;
  modified_at: Timestamp;
  /** The id of the model, or "rules". */
  judge: string;
  usage: Bill;
  max_cost_usd: number | null;
  unread_pages: UnreadPages;
  warnings: Warning[];
  waiting: Waiting | null;
  error: ErrorBody | null;
}

export type TaskOutput = { basis: FieldBasis[]; mcp_tool_calls: McpToolCall[] | null } & (
  | { type: 'text'; content: string }
  | { type: 'json'; content: JsonObject; /** Only when the model chose it. */ output_schema: JsonObject | null }
);

export interface TaskResult {
  run: TaskRun;
  output: TaskOutput;
}

export interface SourceStats {
  num_sources_considered: Integer;
  num_sources_read: Integer;
  sources_read_sample: string[];
}

export type TaskEventContent =
  | { type: 'task_run.state'; run: TaskRun; output: TaskOutput | null }
  | { type: `task_run.progress_msg.${'plan' | 'search' | 'tool_call' | 'result'}`; message: string }
  | { type: 'task_run.progress_stats'; progress_meter: number; source_stats: SourceStats };

/** An event of either kind of run, before the log gives it an id and a time. */
export type EventContent = FindAllEventContent | TaskEventContent;
