import { Injectable } from '@nestjs/common';
import { Database, type DueRow, JobQueue } from '#platform';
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
      where: { deadline: { lt: new Date() }, halting: false, id: { startsWith: store.kind.prefix } },
      select: { id: true },
      take: 20,
    });
    for (const { id } of late) {
      await store.change(id, async (change) => {
        const { deadline } = change.run;
        if (deadline && deadline < new Date())
          await change.halt(
            'timeout',
            `The run took longer than ${change.run.timeoutSeconds ? 'its timeout or ' : ''}MUSTER_RUN_TIMEOUT_SECONDS allows.`,
          );
      });
    }
  }
}
