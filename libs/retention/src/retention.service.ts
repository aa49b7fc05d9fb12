import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Chore, Database, Log, Prisma, Settings } from '#platform';
import { IS_AT_WORK } from '#runs';

const HOUR_MS = 3_600_000;
const IDEMPOTENCY_MS = 24 * HOUR_MS;

/** Small, since a run takes thousands of rows with it and nothing should wait long for these locks. */
const RUNS_AT_ONCE = 20;
const ROWS_AT_ONCE = 1_000;

const UNUSED = Prisma.sql`
  NOT EXISTS (SELECT FROM documents WHERE source_id = sources.id) AND NOT EXISTS (SELECT FROM pages WHERE source_id = sources.id)
  AND NOT EXISTS (SELECT FROM citations WHERE source_id = sources.id) AND NOT EXISTS (SELECT FROM leads WHERE source_id = sources.id)
  AND NOT EXISTS (SELECT FROM mentions WHERE source_id = sources.id)
  AND NOT EXISTS (SELECT FROM entities WHERE source_ids @> ARRAY[sources.id])`;

/** Deletes what has outlived its use, when a worker starts and every hour after. Any number of workers may do so at once. */
@Injectable()
export class Retention implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly chore: Chore;
  private stopping = false;

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.chore = new Chore(log, 'delete old data', () => this.sweep());
  }

  onApplicationBootstrap(): void {
    void this.chore.every(HOUR_MS).now();
  }

  onModuleDestroy(): Promise<void> {
    this.stopping = true;
    return this.chore.stop();
  }

  private async sweep(): Promise<void> {
    await this.db.token.deleteMany({ where: { expiresAt: { lt: new Date() } } });
    await this.db.idempotencyRecord.deleteMany({ where: { createdAt: { lt: new Date(Date.now() - IDEMPOTENCY_MS) } } });
    const { runRetentionMs, pageRetentionMs, pageMaxAgeMs, runTimeoutMs } = this.settings;
    // For this long after a download, a run may have read the text and have yet to cite it.
    const inUseMs = pageMaxAgeMs + runTimeoutMs;
    const textMs = Math.max(Math.min(runRetentionMs, pageRetentionMs), inUseMs);
    const deleted = {
      runs: await this.inBatches(runRetentionMs, (before) => this.deleteRuns(before)),
      pages: await this.inBatches(Math.max(pageRetentionMs, inUseMs), (before) => this.deletePages(before)),
      sources: await this.inBatches(textMs, (before) => this.deleteSources(before)),
    };
    await this.db.delivery.deleteMany({ where: { runId: null, monitorId: null, dueAt: null } });
    if (runRetentionMs < Infinity) await this.deleteHistory(new Date(Date.now() - runRetentionMs));
    this.log.info('Old data was deleted', deleted);
  }

  private async inBatches(maxAgeMs: number, deleteBatch: (before: Date) => Promise<number>): Promise<number> {
    let total = 0;
    while (maxAgeMs < Infinity && !this.stopping) {
      const count = await deleteBatch(new Date(Date.now() - maxAgeMs));
      if (count === 0) break;
      total += count;
    }
    return total;
  }

  /** A run that is not at work has ended, or waits for a user who has not come back. */
  private deleteRuns(before: Date): Promise<number> {
    return this.db.$executeRaw`
      DELETE FROM runs WHERE id IN (
        SELECT id FROM runs
        WHERE NOT ${IS_AT_WORK} AND modified_at < ${before}
          AND NOT EXISTS (SELECT FROM deliveries WHERE run_id = runs.id AND status = 'pending')
          AND NOT EXISTS (SELECT FROM monitors WHERE open_run_id = runs.id)
        LIMIT ${RUNS_AT_ONCE} FOR UPDATE SKIP LOCKED
      )`;
  }

  /** A monitor keeps its pooled results, and its last round. */
  private async deleteHistory(before: Date): Promise<void> {
    await this.db.$executeRaw`
      DELETE FROM rounds USING monitors WHERE monitors.id = monitor_id AND number < last_round AND started_at < ${before}`;
    await this.db.delivery.deleteMany({ where: { runId: null, dueAt: null, createdAt: { lt: before } } });
  }

  private deletePages(before: Date): Promise<number> {
    return this.db.$executeRaw`
      DELETE FROM pages WHERE (workspace_id, url_key) IN (
        SELECT workspace_id, url_key FROM pages WHERE fetched_at < ${before} LIMIT ${ROWS_AT_ONCE} FOR UPDATE SKIP LOCKED
      )`;
  }

  private deleteSources(before: Date): Promise<number> {
    return this.db.$transaction(async (tx) => {
      const rows = await tx.$queryRaw<{ id: string }[]>`
        SELECT id FROM sources
        WHERE created_at < ${before} AND ${UNUSED}
        LIMIT ${ROWS_AT_ONCE} FOR UPDATE SKIP LOCKED`;
      // Asked again under the locks, or a reference that committed meanwhile would be deleted along with its source.
      return tx.$executeRaw`DELETE FROM sources WHERE id = ANY(${rows.map(({ id }) => id)}) AND ${UNUSED}`;
    });
  }
}
