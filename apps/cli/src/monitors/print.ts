import type { ChangedRecord, Monitor, MonitorReport, MonitorRun } from '#contract';
import { formatMatch } from '../runs/match-printer.js';
import { fields, table } from '../terminal/table.js';
import { plain } from '../terminal/text.js';

export function monitorAsText(monitor: Monitor): string {
  const { timezone, last_run, max_cost_usd } = monitor;
  return fields({
    Monitor: monitor.monitor_id,
    Objective: monitor.objective,
    Status: monitor.status,
    Schedule: `${monitor.schedule} (${monitor.cron_expression} in ${timezone})`,
    'Next runs': monitor.next_runs.map((time) => localTime(time, timezone)).join('; ') || null,
    'Each run': `up to ${monitor.match_limit} new matches${max_cost_usd === null ? '' : `, for at most $${max_cost_usd}`}`,
    Recheck: monitor.recheck ? 'known matches are judged again' : null,
    Webhook: monitor.webhook?.url,
    'Last run': last_run && `${localTime(last_run.started_at, timezone)}: ${outcomeOf(last_run)}`,
  });
}

export function monitorsAsTable(monitors: Monitor[]): string {
  if (monitors.length === 0) return 'There are no monitors. Make one with: muster monitors create RUN_ID SCHEDULE';
  return table(monitors, {
    ID: (one) => one.monitor_id,
    SCHEDULE: (one) => one.schedule,
    NEXT: ({ next_runs: [next], timezone }) => (next ? localTime(next, timezone) : 'paused'),
    OBJECTIVE: (one) => one.objective,
  });
}

export function historyAsTable(runs: MonitorRun[]): string {
  if (runs.length === 0) return 'The monitor has not run yet.';
  return table(runs, {
    NUMBER: (run) => run.number,
    STARTED: (run) => localTime(run.started_at),
    RUN: (run) => run.findall_id,
    OUTCOME: outcomeOf,
  });
}

export function reportAsText(report: MonitorRun & MonitorReport): string {
  return [
    ...report.new.map((record, index) => formatMatch(record, index + 1)),
    ...report.changed.map(changeAsText),
    `Run ${report.number}: ${plain(outcomeOf(report))}`,
  ].join('\n');
}

function changeAsText({ name, url, change, changes }: ChangedRecord): string {
  const lines = changes.flatMap(({ field, old_value, new_value, old_verdict, new_verdict, citations }) => {
    const [before, after] =
      old_verdict === new_verdict
        ? [old_value, new_value].map((value) => JSON.stringify(value))
        : [old_verdict, new_verdict];
    const quotes = citations.flatMap(({ excerpts }) => excerpts.map((excerpt) => `     "${plain(excerpt)}"`));
    return [`   ${plain(`${field}: ${before ?? ''} -> ${after ?? ''}`)}`, ...quotes];
  });
  return `${[`${plain(name)}  ${plain(url)}  (${change.replace('_', ' ')})`, ...lines].join('\n')}\n`;
}

function outcomeOf({ status, termination_reason, error, new_count, changed_count }: MonitorRun): string {
  if (status === 'running') return status;
  const ending = error ?? (termination_reason === 'candidates_exhausted' ? null : termination_reason);
  return `${new_count} new, ${changed_count} changed${ending ? ` (${ending})` : ''}`;
}

function localTime(time: string, timeZone?: string): string {
  const parts = {
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    year: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
  } as const;
  return new Date(time).toLocaleString('en-GB', { ...parts, timeZone }).replaceAll(',', '');
}
