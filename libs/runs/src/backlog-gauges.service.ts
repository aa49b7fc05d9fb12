import { Injectable } from '@nestjs/common';
import { Gauge, type Registry } from 'prom-client';
import { Database } from '#platform';
import { AT_WORK } from './lifecycle.js';
import { IS_AT_WORK } from './runs-table.js';

const GAUGES = {
  muster_queue_depth: ['Steps or webhook deliveries that are due and that no worker has taken.', 'queue'],
  muster_queue_wait_seconds: ['How long the oldest of them has been due.', 'queue'],
  muster_steps: ['Steps that active runs are doing or have yet to do.', 'state'],
  muster_runs: ['Runs and tasks that are at work.', 'status'],
  muster_processes: ['Running APIs and workers.', 'role'],
} as const;

/** Read from the rows, which are the truth whichever queue is in use and whatever has become of it. */
@Injectable()
export class BacklogGauges {
  constructor(private readonly db: Database) {}

  async addTo(registry: Registry): Promise<void> {
    const rows = await this.db.$queryRaw<{ name: string; label: string; value: number }[]>`
    WITH queues AS (
      SELECT 'steps' AS queue, count(*), min(due_at) FROM steps WHERE due_at <= now()
      UNION ALL
      SELECT 'deliveries', count(*), min(due_at) FROM deliveries WHERE due_at <= now()
    )
    SELECT 'muster_queue_depth' AS name, queue AS label, count::float8 AS value FROM queues
    UNION ALL
    SELECT 'muster_queue_wait_seconds', queue, coalesce(extract(epoch FROM now() - min), 0) FROM queues
    UNION ALL
    SELECT 'muster_steps', kinds.state::text, (
      SELECT count(*) FROM runs JOIN steps ON run_id = runs.id WHERE ${IS_AT_WORK} AND state = kinds.state
    ) FROM unnest(enum_range(NULL::step_state)) AS kinds (state)
    UNION ALL
    SELECT 'muster_runs', kinds.status::text, (
      SELECT count(*) FROM runs WHERE status = kinds.status
    ) FROM unnest(${AT_WORK}::run_status[]) AS kinds (status)
    UNION ALL
    SELECT 'muster_processes', kinds.role, (SELECT count(*) FROM processes WHERE role = kinds.role)
    FROM unnest('{api,worker}'::text[]) AS kinds (role)`;

    for (const [name, [help, labelName]] of Object.entries(GAUGES)) {
      const gauge = new Gauge({ name, help, labelNames: [labelName], registers: [registry] });
      for (const row of rows) if (row.name === name) gauge.labels(row.label).set(row.value);
    }
  }
}
