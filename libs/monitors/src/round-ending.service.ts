import { Injectable } from '@nestjs/common';
import type { MonitorOutcome, MonitorReport } from '#contract';
import { FindAllStore, type Run } from '#findall';
import { Database, type DueRow, JobQueue, type Transaction } from '#platform';
import { hasEnded, lockRun, warningsOf } from '#runs';
import { addMonitorDeliveries } from '#webhooks';
import { messagesOf } from './messages.js';
import { lockMonitor, type Monitor, presentRound, UNDER_WAY } from './monitor.js';
import { absorb, absorbLists } from './pool.js';

export const NOTHING: MonitorReport = { new: [], changed: [] };

const DEFAULT_TYPES = ['monitor.changes', 'monitor.failed'];

/** A run of a thousand matches has to be compared with all that the monitor remembers. */
const TIMEOUT_MS = 300_000;

export function failure(error: string): MonitorOutcome {
  return {
    ...UNDER_WAY,
    status: 'failed',
    termination_reason: 'error_occurred',
    error,
    ended_at: new Date().toISOString(),
  };
}

/** Stores how the monitor's last round ended, and the webhooks that say so. The caller holds the monitor's lock. */
export async function endRound(
  tx: Transaction,
  monitor: Monitor,
  outcome: MonitorOutcome,
  report: MonitorReport,
): Promise<DueRow[]> {
  const { id, webhook } = monitor;
  const round = await tx.round.update({
    where: { monitorId_number: { monitorId: id, number: monitor.lastRound } },
    data: { outcome: outcome, report: report },
    omit: { report: true },
  });
  if (!webhook) return [];
  const types = webhook.event_types.length > 0 ? webhook.event_types : DEFAULT_TYPES;
  const messages = messagesOf(presentRound(round), report, monitor.metadata).filter(({ type }) => types.includes(type));
  await tx.monitor.update({
    where: { id },
    data: { lastDelivery: { increment: messages.length } },
    select: { id: true },
  });
  return addMonitorDeliveries(tx, { ...monitor, url: webhook.url }, messages);
}

/** Takes in the results of a monitor's run once it has ended: the pool, the history and the webhooks commit together. */
@Injectable()
export class RoundEnding {
  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
    private readonly runs: FindAllStore,
  ) {}

  /** The monitor, up to date. Requests call this too, so that one who has seen a run end need not wait for a worker. */
  async catchUp(monitor: Monitor): Promise<Monitor> {
    const { openRunId } = monitor;
    const open = openRunId && (await this.runs.load(openRunId));
    if (!openRunId || (open && !hasEnded(open))) return monitor;
    const [closed, deliveries] = await this.db.$transaction((tx) => this.close(tx, monitor), { timeout: TIMEOUT_MS });
    this.jobs.wake('deliveries', deliveries);
    return closed;
  }

  /** Does nothing if another process has been first, or the run has been reopened. */
  async close(tx: Transaction, ref: Monitor): Promise<[Monitor, DueRow[]]> {
    const monitor = await lockMonitor(tx, ref);
    const { id, openRunId } = monitor;
    if (!openRunId) return [monitor, []];
    await lockRun(tx, openRunId, 'read');
    const run = await this.runs.load(openRunId, tx);
    if (run && !hasEnded(run)) return [monitor, []];

    const report = run ? await absorb(tx, id, run) : NOTHING;
    await tx.monitor.update({ where: { id }, data: { openRunId: null }, select: { id: true } });
    const closed = { ...monitor, openRunId: null };
    if (monitor.lastRound > 0) return [closed, await endRound(tx, monitor, outcomeOf(run, report), report)];
    // The reference run's matches count as reported, so no one is told of them.
    if (run) await absorbLists(tx, id, run);
    return [closed, []];
  }
}

function outcomeOf(run: Run | undefined, report: MonitorReport): MonitorOutcome {
  if (!run) return failure('The run was deleted before its results had been taken in.');
  return {
    status: run.status,
    termination_reason: run.terminationReason,
    error: run.error,
    warnings: warningsOf(run),
    usage: run.usage,
    new_count: report.new.length,
    changed_count: report.changed.length,
    ended_at: run.modifiedAt.toISOString(),
  };
}
