import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { ConflictError, InvalidInputError, type MonitorRun, OutOfFundsError, OverQuotaError } from '#contract';
import { RunRepetition } from '#findall';
import { Database, JobQueue, type Transaction } from '#platform';
import type { IdempotencyKey } from '#runs';
import { findMonitor, lockMonitor, type Monitor, type MonitorRef, nextSlot, presentRound } from './monitor.js';
import { endRound, failure, NOTHING, RoundEnding } from './round-ending.service.js';
import { RoundPlanner } from './round-planner.service.js';

@Injectable()
export class RoundStarting {
  /** Monitors that a quota has just turned away. */
  private readonly waiting = new LRUCache<string, true>({ max: 10_000 });

  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
    private readonly repetition: RunRepetition,
    private readonly planner: RoundPlanner,
    private readonly ending: RoundEnding,
  ) {}

  /** An extra run, which leaves the schedule as it is. */
  async trigger(ref: MonitorRef, idempotency?: IdempotencyKey): Promise<MonitorRun> {
    const monitor = await this.ending.catchUp(await findMonitor(this.db, ref));
    checkIdle(monitor);
    return this.start(monitor, null, idempotency);
  }

  /** Runs the monitor's overdue slot, unless another worker does so first. */
  async onSchedule(monitor: Monitor, slot: Date): Promise<void> {
    if (this.waiting.has(monitor.id)) return;
    try {
      await this.start(monitor, slot).catch((error: unknown) => this.refused(monitor, slot, error));
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
    }
  }

  private async start(monitor: Monitor, slot: Date | null, idempotency?: IdempotencyKey): Promise<MonitorRun> {
    const repeat = {
      ...monitor,
      ...(await this.planner.of(monitor)),
      metadata: { ...monitor.metadata, monitor_id: monitor.id },
    };
    return this.repetition.start(repeat, (tx, runId) => openRound(tx, monitor, slot, runId), idempotency);
  }

  /** A quota frees up by itself, so the slot waits. No credit, or a source that is gone, costs the slot and is reported. */
  private async refused(monitor: Monitor, slot: Date, error: unknown): Promise<void> {
    if (error instanceof OverQuotaError) {
      this.waiting.set(monitor.id, true, { ttl: 1000 * Math.min(error.retryAfterSeconds, 60) });
      return;
    }
    if (!(error instanceof OutOfFundsError || error instanceof InvalidInputError)) throw error;
    const deliveries = await this.db.$transaction(async (tx) => {
      await openRound(tx, monitor, slot, null);
      return endRound(tx, await findMonitor(tx, monitor), failure(error.message), NOTHING);
    });
    this.jobs.wake('deliveries', deliveries);
  }
}

/** Takes the slot in the transaction that creates its run, provided that the monitor is still as it was `seen`. */
async function openRound(tx: Transaction, seen: Monitor, slot: Date | null, runId: string | null): Promise<MonitorRun> {
  const monitor = await lockMonitor(tx, seen);
  checkIdle(monitor);
  if (monitor.lastRound !== seen.lastRound || (slot && monitor.dueAt?.getTime() !== slot.getTime()))
    throw new ConflictError('The monitor has just run or been changed. Try again.');
  const number = monitor.lastRound + 1;
  // Counting from now is what makes missed slots one. Counting from the slot too guards against a clock that is behind.
  const dueAt = slot ? nextSlot(monitor, new Date(Math.max(Date.now(), slot.getTime()))) : undefined;
  await tx.monitor.update({
    where: { id: monitor.id },
    data: { lastRound: number, openRunId: runId, dueAt },
    select: { id: true },
  });
  return presentRound(await tx.round.create({ data: { monitorId: monitor.id, number, runId, slot } }));
}

function checkIdle({ openRunId }: Monitor): void {
  if (openRunId) throw new ConflictError(`The monitor's run ${openRunId} is still active. Wait for it, or cancel it.`);
}
