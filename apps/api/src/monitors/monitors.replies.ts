import { CHANGE_TYPES, RUN_STATUSES, TERMINATION_REASONS, VERDICTS } from '#contract';
import { candidate, citation, usage, warnings, webhook } from '../http/replies.js';
import {
  boolean,
  freeObject,
  integer,
  list,
  object,
  oneOf,
  orNull,
  page,
  type Schema,
  string,
  time,
} from '../http/shapes.js';

const number: Schema = { type: 'number' };

const record: Schema = {
  allOf: [candidate, object({ first_reported_at: time, last_judged_at: time, findall_id: string })],
};
const fieldChange = object(
  {
    field: string,
    old_value: {},
    new_value: {},
    reasoning: string,
    citations: list(citation),
    old_citations: list(citation),
  },
  { old_verdict: oneOf(VERDICTS), new_verdict: oneOf(VERDICTS) },
);
const changed: Schema = { allOf: [record, object({ change: oneOf(CHANGE_TYPES), changes: list(fieldChange) })] };

export const run = object({
  monitor_id: string,
  number: integer,
  findall_id: orNull(string),
  scheduled_for: orNull(time),
  started_at: time,
  ended_at: orNull(time),
  status: oneOf(RUN_STATUSES),
  termination_reason: orNull(oneOf(TERMINATION_REASONS)),
  error: orNull(string),
  warnings,
  usage: orNull(usage),
  new_count: integer,
  changed_count: integer,
});

export const monitor = object({
  monitor_id: string,
  findall_id: string,
  objective: string,
  status: oneOf(['active', 'paused']),
  schedule: string,
  cron_expression: string,
  timezone: string,
  next_runs: list(time),
  match_limit: integer,
  recheck: boolean,
  stale_after_days: number,
  max_cost_usd: orNull(number),
  webhook,
  metadata: freeObject,
  last_run: orNull(run),
  created_at: time,
  modified_at: time,
});

export const monitors = page('monitors', monitor);
export const history = page('runs', run);
export const report: Schema = { allOf: [run, object({ new: list(record), changed: list(changed) })] };
export const results = page('candidates', record);
export const deleted = object({ monitor_id: string, deleted: boolean });
