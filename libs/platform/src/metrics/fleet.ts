import { hostname } from 'node:os';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { AggregatorRegistry, type PrometheusContentType, type Registry } from 'prom-client';
import { Chore } from '../chore.js';
import { Database } from '../database.js';
import { Log } from '../log.js';
import { Settings } from '../settings/settings.js';
import { Metrics } from './metrics.js';

export const ROLE = Symbol('ROLE');
export type Role = 'api' | 'worker';

const REPORT_MS = 5_000;
/** A process that has missed this many reports counts as gone. */
const SILENT_SECONDS = (4 * REPORT_MS) / 1000;

/**
 * Every process reports its metrics to the database. So a worker needs no port, and one scrape of any API, even through
 * a load balancer, sees them all.
 */
@Injectable()
export class Fleet implements OnApplicationBootstrap, OnModuleDestroy {
  /** How many steps all the workers can take on at once, as of this process's last report. */
  slots = 0;
  private readonly id: string;
  private readonly reports: Chore;

  constructor(
    @Inject(ROLE) private readonly role: Role,
    private readonly db: Database,
    private readonly metrics: Metrics,
    private readonly settings: Settings,
    log: Log,
  ) {
    this.id = `${role}@${hostname()}:${process.pid}`;
    metrics.registry.setDefaultLabels({ process: this.id });
    this.reports = new Chore(log, 'report metrics', () => this.report());
  }

  onApplicationBootstrap(): Promise<void> {
    return this.reports.every(REPORT_MS).now();
  }

  async onModuleDestroy(): Promise<void> {
    await this.reports.stop();
    // If the database is away, the row soon counts as gone anyway.
    await this.db.process.deleteMany({ where: { id: this.id } }).catch(() => undefined);
  }

  async gather(): Promise<Registry> {
    await this.report();
    const processes = await this.db.process.findMany();
    return AggregatorRegistry.aggregate<PrometheusContentType>(processes.map(({ metrics }) => metrics));
  }

  private async report(): Promise<void> {
    const metrics = JSON.stringify(await this.metrics.registry.getMetricsAsJSON());
    const own = this.role === 'worker' ? this.settings.workerConcurrency : 0;
    const [{ others }] = await this.db.$queryRaw<[{ others: number }]>`
      WITH gone AS (
        DELETE FROM processes WHERE id IN (
          SELECT id FROM processes
          WHERE seen_at < now() - ${SILENT_SECONDS}::int * interval '1 second' AND id <> ${this.id} FOR UPDATE SKIP LOCKED
        )
      ), reported AS (
        INSERT INTO processes (id, role, metrics, seen_at, slots) VALUES (${this.id}, ${this.role}, ${metrics}::json, now(), ${own})
        ON CONFLICT (id) DO UPDATE SET metrics = excluded.metrics, seen_at = excluded.seen_at, slots = excluded.slots
      )
      SELECT coalesce(sum(slots), 0)::int AS others FROM processes WHERE id <> ${this.id}`;
    this.slots = own + others;
  }
}
