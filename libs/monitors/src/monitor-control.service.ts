import { Injectable } from '@nestjs/common';
import { ConflictError, InvalidInputError, LIMITS, type Metadata, type Monitor as WireMonitor } from '#contract';
import { FindAllStore, templateOf } from '#findall';
import { Database, newId, Prisma, Settings } from '#platform';
import { type IdempotencyKey, keepReply, readCap } from '#runs';
import { readWebhook, type WebhookInput } from '#webhooks';
import { MonitorReader } from './monitor-reader.service.js';
import { findMonitor, lockMonitor, type Monitor, type MonitorRef, nextSlot, presentMonitor } from './monitor.js';
import { RoundEnding } from './round-ending.service.js';
import { readSchedule, type Schedule } from './schedule/read-schedule.js';

const STALE_AFTER_DAYS = 30;

export interface MonitorInput {
  findall_id: string;
  schedule: string;
  timezone?: string;
  match_limit?: number;
  recheck?: boolean;
  stale_after_days?: number;
  max_cost_usd?: number;
  webhook?: WebhookInput;
  metadata?: Metadata;
}

/** Null removes a cap or a webhook. */
export interface MonitorEdits extends Partial<Omit<MonitorInput, 'findall_id' | 'max_cost_usd' | 'webhook'>> {
  max_cost_usd?: number | null;
  webhook?: WebhookInput | null;
}

/** What a user can do to a monitor, short of running it. */
@Injectable()
export class MonitorControl {
  constructor(
    private readonly db: Database,
    private readonly runs: FindAllStore,
    private readonly ending: RoundEnding,
    private readonly reader: MonitorReader,
    private readonly settings: Settings,
  ) {}

  async create(workspaceId: string, input: MonitorInput, idempotency?: IdempotencyKey): Promise<WireMonitor> {
    const schedule = this.scheduleOf(input);
    const run = await this.runs.find({ workspaceId, id: input.findall_id });
    if (run.inReview) throw new ConflictError('The run has no confirmed schema to repeat. Confirm it first.');
    if (run.generator === 'preview')
      throw InvalidInputError.at(
        ['body', 'findall_id'],
        'is a preview, which only samples. Use a run of another generator',
      );
    if ((await this.db.monitor.count({ where: { workspaceId } })) >= LIMITS.monitors)
      throw new ConflictError(`A workspace can have at most ${LIMITS.monitors} monitors. Delete one first.`);

    const data = {
      ...schedule,
      id: newId('monitor'),
      workspaceId,
      referenceId: run.id,
      openRunId: run.id,
      template: templateOf(run),
      schedule: input.schedule,
      dueAt: nextSlot(schedule),
      matchLimit: input.match_limit ?? Math.min(run.matchLimit, LIMITS.maxMatches),
      recheck: input.recheck ?? false,
      staleAfterDays: input.stale_after_days ?? STALE_AFTER_DAYS,
      maxCostUsd: readCap(input.max_cost_usd ?? run.maxCostUsd, this.settings),
      webhook: this.webhookOf(input),
      metadata: input.metadata ?? {},
    };
    return this.db.$transaction(async (tx) => {
      const [monitor] = await this.ending.close(tx, await tx.monitor.create({ data }));
      const reply = presentMonitor(monitor, null);
      if (idempotency) await keepReply(tx, idempotency, run.id, reply);
      return reply;
    });
  }

  update(ref: MonitorRef, edits: MonitorEdits): Promise<WireMonitor> {
    return this.change(ref, (monitor) => ({
      ...this.rescheduled(monitor, edits),
      matchLimit: edits.match_limit,
      recheck: edits.recheck,
      staleAfterDays: edits.stale_after_days,
      maxCostUsd: edits.max_cost_usd === undefined ? undefined : readCap(edits.max_cost_usd, this.settings),
      webhook: this.webhookOf(edits),
      metadata: edits.metadata,
    }));
  }

  /** A run that is under way goes on, and is reported. */
  pause(ref: MonitorRef): Promise<WireMonitor> {
    return this.change(ref, () => ({ dueAt: null }));
  }

  /** The slots that passed meanwhile are not made up for. */
  resume(ref: MonitorRef): Promise<WireMonitor> {
    return this.change(ref, (monitor) => ({ dueAt: monitor.dueAt ?? nextSlot(monitor) }));
  }

  /** Its runs stay, as ordinary runs. */
  async delete(ref: MonitorRef): Promise<{ monitor_id: string; deleted: true }> {
    const { id } = await findMonitor(this.db, ref);
    await this.db.monitor.deleteMany({ where: { id } });
    return { monitor_id: id, deleted: true };
  }

  private async change(ref: MonitorRef, edit: (monitor: Monitor) => Prisma.MonitorUpdateInput): Promise<WireMonitor> {
    await this.db.$transaction(async (tx) => {
      const data = { ...edit(await lockMonitor(tx, ref)), modifiedAt: new Date() };
      await tx.monitor.update({ where: { id: ref.id }, data, select: { id: true } });
    });
    return this.reader.get(ref);
  }

  private rescheduled(monitor: Monitor, { schedule, timezone }: MonitorEdits): Prisma.MonitorUpdateInput {
    if (schedule === undefined && timezone === undefined) return {};
    const next = this.scheduleOf({ schedule: schedule ?? monitor.schedule, timezone }, monitor.timezone);
    const isSame = next.cron === monitor.cron && next.timezone === monitor.timezone;
    return { ...next, schedule, dueAt: isSame || !monitor.dueAt ? undefined : nextSlot(next) };
  }

  private scheduleOf(input: Pick<MonitorInput, 'schedule' | 'timezone'>, usualZone?: string): Schedule {
    return readSchedule(input, { minIntervalMs: this.settings.monitorMinIntervalMs, usualZone });
  }

  private webhookOf({ webhook }: MonitorEdits) {
    return webhook === null ? Prisma.DbNull : webhook && readWebhook(webhook, this.settings.addressGuard);
  }
}
