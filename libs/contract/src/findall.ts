import type { Problem } from './errors.js';
import type { Json, JsonObject } from './json.js';
import type { Integer, Timestamp } from './scalars.js';
import type { UnreadPages } from './unread.js';

export const GENERATORS = ['preview', 'base', 'core', 'pro'] as const;
export type Generator = (typeof GENERATORS)[number];

export const RUN_STATUSES = [
  'queued',
  'action_required',
  'running',
  'completed',
  'failed',
  'cancelling',
  'cancelled',
] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export const TERMINATION_REASONS = [
  'match_limit_met',
  'low_match_rate',
  'candidates_exhausted',
  'user_cancelled',
  'error_occurred',
  'timeout',
  'insufficient_funds',
] as const;
export type TerminationReason = (typeof TERMINATION_REASONS)[number];

export const MATCH_STATUSES = ['generated', 'matched', 'unmatched', 'discarded'] as const;
export type MatchStatus = (typeof MATCH_STATUSES)[number];

export const VERDICTS = ['met', 'not_met', 'unknown'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const CONFIDENCES = ['low', 'medium', 'high'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/** The value of a run's `judge` when no model is set. */
export const RULES_JUDGE = 'rules';

export function isTerminal(status: RunStatus): boolean {
  return status === 'completed' || status === 'failed' || status === 'cancelled';
}

export interface MatchCondition {
  name: string;
  description: string;
}

export interface EntityRef {
  name: string;
  url: string;
}

export type Metadata = Record<string, string | number | boolean>;

/** An MCP server as replies show it: without its headers, or the query of its URL. */
export interface McpServer {
  type: 'url';
  name: string;
  url: string;
  allowed_tools: string[] | null;
  /** The run that keeps what is left out. */
  credentials_from?: string;
}

export interface McpToolCall {
  tool_call_id: string;
  server_name: string;
  tool_name: string;
  /** JSON text. */
  arguments: string;
  content: string | null;
  error: string | null;
}

export interface Enrichment {
  processor: string;
  output_schema: { type: 'json'; json_schema: JsonObject };
  mcp_servers?: McpServer[];
}

export interface FindAllSchema {
  objective: string;
  entity_type: string;
  match_conditions: MatchCondition[];
  enrichments: Enrichment[];
  generator: Generator;
  match_limit: Integer | null;
  sources?: string[];
  source_policy?: { include_domains: string[]; exclude_domains: string[] };
}

export interface Usage {
  model_calls: Integer;
  input_tokens: Integer;
  cached_input_tokens: Integer;
  output_tokens: Integer;
  searches: Integer;
  /** Pages downloaded. One from the cache does not count. */
  pages: Integer;
}

/** Usage with its price. */
export interface Bill extends Usage {
  /** Null, and never zero, when something in it has no price. */
  cost_usd: number | null;
  /** The models that have none. */
  unpriced: string[];
}

/** How many matches there seem to be in all, found or not. */
export interface Coverage {
  estimated_matches: Integer;
  low: Integer;
  high: Integer;
  /** The independent sources that the estimate rests on. */
  sources: Integer;
}

export type VerdictCounts = Record<Verdict, Integer>;

export interface ConditionStats extends VerdictCounts {
  name: string;
  /** Null until a candidate has been judged. */
  pass_rate: number | null;
}

export interface EntitySet {
  entity_set_id: string;
  entities: (EntityRef & { description: string })[];
  usage: Bill;
  warnings: Warning[];
}

export interface Warning {
  type: string;
  message: string;
  /** How many warnings of this type it stands for, if more than one. */
  count?: Integer;
}

/** The model or search is failing, and the run is waiting for it. */
export interface Waiting {
  reason: string;
  since: Timestamp;
  next_try: Timestamp;
}

export interface ErrorBody {
  ref_id: string;
  message: string;
  detail: JsonObject | null;
}

export interface ErrorReply {
  type: 'error';
  error: ErrorBody;
  detail?: Problem[];
}

export interface FindAllRun {
  findall_id: string;
  status: {
    status: RunStatus;
    is_active: boolean;
    metrics: { generated_candidates_count: Integer; matched_candidates_count: Integer };
    termination_reason: TerminationReason | null;
  };
  generator: Generator;
  metadata: Metadata;
  created_at: Timestamp;
  modified_at: Timestamp;
  /** The id of the model, or "rules". */
  judge: string;
  usage: Bill;
  max_cost_usd: number | null;
  coverage: Coverage | null;
  condition_stats: ConditionStats[];
  unread_pages: UnreadPages;
  warnings: Warning[];
  waiting: Waiting | null;
  error: ErrorBody | null;
}

export interface Citation {
  url: string;
  title: string;
  excerpts: string[];
  source_id: string;
}

export interface FieldBasis {
  field: string;
  reasoning: string;
  confidence: Confidence;
  citations: Citation[];
  /** For a list, or a text of several sentences. */
  parts?: PartBasis[];
}

/** One item or sentence. With no citations, no quote bears it out. */
export interface PartBasis {
  /** Its path, such as `founders.0`. */
  field: string;
  value: Json;
  citations: Citation[];
}

export type OutputField =
  { type: 'match_condition'; value: Json; is_matched: boolean; verdict: Verdict } | { type: 'enrichment'; value: Json };

export interface Candidate extends EntityRef {
  candidate_id: string;
  description: string | null;
  match_status: MatchStatus;
  output?: Record<string, OutputField>;
  basis?: FieldBasis[];
  discard_reason?: string;
}

export interface FindAllResult {
  findall_id: string;
  run: FindAllRun;
  candidates: Candidate[];
  matched_candidates: Pick<Candidate, 'candidate_id' | 'name' | 'url' | 'match_status'>[];
  last_event_id: string;
}

export type CandidateEventType = `findall.candidate.${MatchStatus | 'enriched'}`;

export type FindAllEventContent =
  | { type: 'findall.status'; data: FindAllRun }
  | { type: 'findall.schema.updated'; data: FindAllSchema }
  | { type: CandidateEventType; data: Candidate }
  | { type: 'error'; error: ErrorBody };

export type FindAllEvent = FindAllEventContent & { timestamp: Timestamp; event_id: string };
