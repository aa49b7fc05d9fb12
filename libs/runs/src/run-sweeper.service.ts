import { Injectable } from '@nestjs/common';
import { Database, type DueRow, JobQueue } from '#platform';
import { RunStore } from '../run/run-store.service.js';

/** Does what the rows say is outstanding, whatever has become of the queue or of other workers. */
@Injectable()
export class RunSweeper {
  constructor(
    private readonly db: Database,
    private readonly store: RunStore,
    private readonly jobs: JobQueue,
  ) {}

  async sweep(): Promise<void> {
    // A step whose job is still queued gets no second one.
    const overdue = await this.db.$queryRaw<DueRow[]>`
      SELECT id::text, turn FROM steps WHERE due_at < now() - interval '2 seconds' ORDER BY due_at LIMIT 1000`;
    this.jobs.wake('steps', overdue);

    const late = await this.db.run.findMany({
      where: { deadline: { lt: new Date() }, halting: false },
      select: { id: true },
      take: 20,
    });
    for (const { id } of late) {
      await this.store.change(id, async (change) => {
        const { deadline } = change.run;
        if (deadline && deadline < new Date())
          await change.halt('timeout', 'The run took longer than MUSTER_RUN_TIMEOUT_SECONDS allows.');
      });
    }
  }
}
