import { Injectable } from '@nestjs/common';
import { Database, type DueRow, JobQueue } from '#platform';
import { AT_WORK } from './lifecycle.js';
import type { RunStore } from './run-store.js';
import type { BaseRun } from './run.js';

/** Does what the rows say is outstanding, whatever has become of the queue or of other workers. */
@Injectable()
export class RunSweeper {
  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
  ) {}

  /** A step whose job is still queued gets no second one. */
  async wakeOverdue(): Promise<void> {
    const overdue = await this.db.$queryRaw<DueRow[]>`
      SELECT id::text, turn FROM steps WHERE due_at < now() - interval '2 seconds' ORDER BY due_at LIMIT 1000`;
    this.jobs.wake('steps', overdue);
  }

  async haltLate<Run extends BaseRun>(store: RunStore<Run>): Promise<void> {
    const late = await this.db.run.findMany({
      where: { kind: store.type.kind, status: { in: AT_WORK }, terminationReason: null, deadline: { lt: new Date() } },
      select: { id: true },
      take: 20,
    });
    for (const { id } of late) {
      await store.change(id, (change) => {
        const { deadline, timeoutSeconds } = change.run;
        const error = `The run took longer than ${timeoutSeconds ? 'its timeout or ' : ''}MUSTER_RUN_TIMEOUT_SECONDS allows.`;
        if (deadline && deadline < new Date()) change.apply({ kind: 'halt', reason: 'timeout', error });
      });
    }
  }
}
