import { hostname } from 'node:os';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { AggregatorRegistry, type PrometheusContentType, type Registry } from 'prom-client';
import { Chore } from '../chore.js';
import { Database } from '../database.js';
import { Log } from '../log.js';
import { addBacklogGauges } from './backlog-gauges.js';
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
  private readonly id: string;
  private readonly reports: Chore;

  constructor(
    @Inject(ROLE) private readonly role: Role,
    private readonly db: Database,
    private readonly metrics: Metrics,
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
    const registry = AggregatorRegistry.aggregate<PrometheusContentType>(
      processes.map(({ metrics }) => metrics as object),
    );
    await addBacklogGauges(registry, this.db);
    return registry;
  }

  private async report(): Promise<void> {
    const metrics = JSON.stringify(await this.metrics.registry.getMetricsAsJSON());
    await this.db.$executeRaw`
      WITH gone AS (
        DELETE FROM processes WHERE id IN (
          SELECT id FROM processes
          WHERE seen_at < now() - ${SILENT_SECONDS}::int * interval '1 second' AND id <> ${this.id} FOR UPDATE SKIP LOCKED
        )
      )
      INSERT INTO processes VALUES (${this.id}, ${this.role}, ${metrics}::json, now())
      ON CONFLICT (id) DO UPDATE SET metrics = excluded.metrics, seen_at = excluded.seen_at`;
  }
}
