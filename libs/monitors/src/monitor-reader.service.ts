import { Injectable } from '@nestjs/common';
import {
  type DeliveryPage,
  type ExportFormat,
  type Monitor as WireMonitor,
  type MonitorRecord,
  type MonitorReport,
  type MonitorRun,
  NotFoundError,
  type Paged,
  pageOf,
  type PageRequest,
  unknownCursor,
} from '#contract';
import { type Column, type ExportFile, NEWEST_FIRST, olderThan, placeCursor, writeExport } from '#findall';
import { Database, eventId, eventNumber, isId } from '#platform';
import { Deliveries } from '#webhooks';
import { findMonitor, type Monitor, type MonitorRef, presentMonitor, presentRound } from './monitor.js';
import { NOTHING, RoundEnding } from './round-ending.service.js';

type RecordStatus = 'matched' | 'unmatched';

const EXPORT_PAGE = 100;
const DATES: Column<MonitorRecord>[] = (['first_reported_at', 'last_judged_at'] as const).map((name) => ({
  name,
  value: (record) => record[name],
}));

@Injectable()
export class MonitorReader {
  constructor(
    private readonly db: Database,
    private readonly ending: RoundEnding,
    private readonly outbox: Deliveries,
  ) {}

  async get(ref: MonitorRef): Promise<WireMonitor> {
    const monitor = await this.find(ref);
    return presentMonitor(monitor, (await this.lastRuns([monitor])).get(monitor.id) ?? null);
  }

  async list(workspaceId: string, { cursor, limit }: PageRequest): Promise<Paged<{ monitors: WireMonitor[] }>> {
    const found = await this.db.monitor.findMany({
      where: { workspaceId, ...olderThan(cursor, (id) => isId('monitor', id)) },
      orderBy: NEWEST_FIRST,
      take: limit + 1,
    });
    const { rows: page, next_cursor } = pageOf(found, limit, placeCursor);
    const lastRuns = await this.lastRuns(page);
    return { monitors: page.map((monitor) => presentMonitor(monitor, lastRuns.get(monitor.id) ?? null)), next_cursor };
  }

  /** Newest first. */
  async history(ref: MonitorRef, { cursor, limit }: PageRequest): Promise<Paged<{ runs: MonitorRun[] }>> {
    const { id } = await this.find(ref);
    const before = cursor === undefined ? undefined : eventNumber(id, cursor);
    if (before === null) throw unknownCursor();
    const found = await this.db.round.findMany({
      where: { monitorId: id, number: { lt: before } },
      omit: { report: true },
      orderBy: { number: 'desc' },
      take: limit + 1,
    });
    const { rows, next_cursor } = pageOf(found, limit, ({ number }) => eventId(id, number));
    return { runs: rows.map(presentRound), next_cursor };
  }

  async report(ref: MonitorRef, number: string): Promise<MonitorRun & MonitorReport> {
    const { id } = await this.find(ref);
    const where = /^\d{1,9}$/.test(number) && { monitorId_number: { monitorId: id, number: Number(number) } };
    const round = where && (await this.db.round.findUnique({ where }));
    if (!round) throw new NotFoundError('The monitor has no run of this number.');
    return { ...presentRound(round), ...(round.report ?? NOTHING) };
  }

  /** Everything that the monitor has reported, the reference run's matches included, each as it was last judged. */
  async results(ref: MonitorRef, statuses: RecordStatus[] | undefined, { cursor = '0', limit }: PageRequest) {
    const { id } = await this.find(ref);
    if (!/^\d{1,18}$/.test(cursor)) throw unknownCursor();
    return this.records(id, statuses, cursor, limit);
  }

  async export(ref: MonitorRef, statuses: RecordStatus[] | undefined, format: ExportFormat): Promise<ExportFile> {
    const { conditions, enrichments } = (await this.find(ref)).template;
    const schema = { match_conditions: conditions, enrichments };
    return writeExport({ format, schema, candidates: this.allRecords(ref, statuses), leading: DATES });
  }

  async deliveries(ref: MonitorRef, page: PageRequest): Promise<DeliveryPage> {
    return this.outbox.list((await this.find(ref)).id, page);
  }

  private async find(ref: MonitorRef): Promise<Monitor> {
    return this.ending.catchUp(await findMonitor(this.db, ref));
  }

  private async lastRuns(monitors: Monitor[]): Promise<Map<string, MonitorRun>> {
    const rounds = await this.db.round.findMany({
      where: { OR: monitors.map(({ id, lastRound }) => ({ monitorId: id, number: lastRound })) },
      omit: { report: true },
    });
    return new Map(rounds.map((round) => [round.monitorId, presentRound(round)]));
  }

  private async *allRecords(ref: MonitorRef, statuses: RecordStatus[] | undefined): AsyncGenerator<MonitorRecord> {
    for (let after: string | null = '0'; after !== null;) {
      const { candidates, next_cursor } = await this.records(ref.id, statuses, after, EXPORT_PAGE);
      // A monitor that was deleted meanwhile would seem to have no more records.
      if (next_cursor === null) await findMonitor(this.db, ref);
      yield* candidates;
      after = next_cursor;
    }
  }

  private async records(
    monitorId: string,
    statuses: RecordStatus[] = ['matched', 'unmatched'],
    after: string,
    limit: number,
  ): Promise<Paged<{ candidates: MonitorRecord[] }>> {
    const standings = statuses.map((status) => (status === 'matched' ? status : 'lapsed'));
    const found = await this.db.entity.findMany({
      where: { monitorId, standing: { in: standings }, id: { gt: BigInt(after) } },
      select: { id: true, record: true },
      orderBy: { id: 'asc' },
      take: limit + 1,
    });
    const { rows, next_cursor } = pageOf(found, limit, ({ id }) => String(id));
    return { candidates: rows.flatMap(({ record }) => record ?? []), next_cursor };
  }
}
