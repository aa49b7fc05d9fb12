import { type Monitor as WireMonitor, type MonitorOutcome, type MonitorRun, NotFoundError } from '#contract';
import { type EntityRow, isId, type MonitorRow, type RoundRow, type Transaction } from '#platform';
import { nextSlots } from './schedule/slots.js';

/** prisma/schema.prisma explains the columns. */
export type Monitor = MonitorRow;
export type Entity = EntityRow;

/** How a request names a monitor. Another workspace's monitor does not exist for it. */
export interface MonitorRef {
  workspaceId: string;
  id: string;
}

export async function findMonitor(db: Transaction, { workspaceId, id }: MonitorRef): Promise<Monitor> {
  const row = isId('monitor', id) ? await db.monitor.findUnique({ where: { id, workspaceId } }) : null;
  if (!row) throw new NotFoundError('No monitor has this monitor_id.');
  return row;
}

/** Holds the monitor's row until the transaction ends. */
export async function lockMonitor(tx: Transaction, ref: MonitorRef): Promise<Monitor> {
  if (isId('monitor', ref.id)) await tx.$executeRaw`SELECT FROM monitors WHERE id = ${ref.id} FOR NO KEY UPDATE`;
  return findMonitor(tx, ref);
}

export function nextSlot(monitor: Pick<Monitor, 'cron' | 'timezone'>, after = new Date()): Date | undefined {
  return nextSlots(monitor, after, 1)[0];
}

export function presentMonitor(monitor: Monitor, lastRun: MonitorRun | null): WireMonitor {
  const { dueAt } = monitor;
  // A slot that is overdue stands for all that have been missed since.
  const slots = dueAt ? [dueAt, ...nextSlots(monitor, new Date(Math.max(dueAt.getTime(), Date.now())), 2)] : [];
  return {
    monitor_id: monitor.id,
    findall_id: monitor.referenceId,
    objective: monitor.template.objective,
    status: dueAt ? 'active' : 'paused',
    schedule: monitor.schedule,
    cron_expression: monitor.cron,
    timezone: monitor.timezone,
    next_runs: slots.map((slot) => slot.toISOString()),
    match_limit: monitor.matchLimit,
    recheck: monitor.recheck,
    stale_after_days: monitor.staleAfterDays,
    max_cost_usd: monitor.maxCostUsd,
    webhook: monitor.webhook,
    metadata: monitor.metadata,
    last_run: lastRun,
    created_at: monitor.createdAt.toISOString(),
    modified_at: monitor.modifiedAt.toISOString(),
  };
}

export const UNDER_WAY: MonitorOutcome = {
  status: 'running',
  termination_reason: null,
  error: null,
  warnings: [],
  usage: null,
  new_count: 0,
  changed_count: 0,
  ended_at: null,
};

export function presentRound({
  monitorId,
  number,
  runId,
  slot,
  startedAt,
  outcome,
}: Omit<RoundRow, 'report'>): MonitorRun {
  return {
    monitor_id: monitorId,
    number,
    findall_id: runId,
    scheduled_for: slot?.toISOString() ?? null,
    started_at: startedAt.toISOString(),
    ...(outcome ?? UNDER_WAY),
  };
}
