import { Injectable } from '@nestjs/common';
import { ConflictError } from '#contract';
import { Database } from '#platform';
import { deleteRun, hasEnded, lockRun, type RunRef } from '#runs';
import { FindAllStore } from '../run/findall-store.service.js';

@Injectable()
export class RunRemoval {
  constructor(
    private readonly db: Database,
    private readonly store: FindAllStore,
  ) {}

  async remove(ref: RunRef): Promise<{ findall_id: string; deleted: true }> {
    const { id } = await this.store.find(ref);
    await this.db.$transaction(async (tx) => {
      // Under the lock, no extension or enrichment can reopen the run between the check and the deletion.
      await lockRun(tx, id, 'delete');
      const run = await this.store.find(ref, tx);
      if (!hasEnded(run)) {
        throw new ConflictError(`The run is ${run.status}. Cancel it first, and delete it once it has ended.`);
      }
      if ((await tx.monitor.count({ where: { openRunId: id } })) > 0)
        throw new ConflictError("A monitor has yet to take in this run's results. Try again in a few seconds.");
      await deleteRun(tx, id);
    });
    return { findall_id: id, deleted: true };
  }
}
