import type { Bill, Candidate, Citation, Metadata, RunStatus, TerminationReason, Verdict, Warning } from './findall.js';
import type { Json } from './json.js';
import type { Integer, Timestamp } from './scalars.js';
import type { Webhook } from './webhooks.js';

export const MONITOR_WEBHOOK_TYPES = ['monitor.changes', 'monitor.no_changes', 'monitor.failed'] as const;
export type MonitorWebhookType = (typeof MONITOR_WEBHOOK_TYPES)[number];

export const CHANGE_TYPES = ['stopped_matching', 'matches_again', 'values_changed'] as const;

export interface Monitor {
  monitor_id: string;
  /** The run that it was made from. */
  findall_id: string;
  objective: string;
  status: 'active' | 'paused';
  schedule: string;
  cron_expression: string;
  timezone: string;
  /** Three times, or none while paused. */
  next_runs: Timestamp[];
  match_limit: Integer;
  recheck: boolean;
  stale_after_days: number;
  max_cost_usd: number | null;
  webhook: Webhook | null;
  metadata: Metadata;
  last_run: MonitorRun | null;
  created_at: Timestamp;
  modified_at: Timestamp;
}

export interface MonitorOutcome {
  status: RunStatus;
  termination_reason: TerminationReason | null;
  error: string | null;
  warnings: Warning[];
  usage: Bill | null;
  new_count: Integer;
  changed_count: Integer;
  ended_at: Timestamp | null;
}

export interface MonitorRun extends MonitorOutcome {
  monitor_id: string;
  number: Integer;
  /** Null if the run could not be started. */
  findall_id: string | null;
  /** Null if it was triggered. */
  scheduled_for: Timestamp | null;
  started_at: Timestamp;
}

/** An entity that a monitor has reported. It keeps the candidate_id under which it was first found. */
export interface MonitorRecord extends Candidate {
  first_reported_at: Timestamp;
  last_judged_at: Timestamp;
  /** The run that last judged it. */
  findall_id: string;
}

export interface FieldChange {
  field: string;
  old_value: Json;
  new_value: Json;
  /** For a condition. */
  old_verdict?: Verdict;
  new_verdict?: Verdict;
  reasoning: string;
  citations: Citation[];
  old_citations: Citation[];
}

export interface ChangedRecord extends MonitorRecord {
  change: (typeof CHANGE_TYPES)[number];
  changes: FieldChange[];
}

export interface MonitorReport {
  new: MonitorRecord[];
  changed: ChangedRecord[];
}
