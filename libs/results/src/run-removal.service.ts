import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { ConflictError, isTerminal, NO_USAGE } from '#contract';
import { FindAllStore, type Run } from '#findall';
import { Chore, Database, Log, newId, type Transaction } from '#platform';
import type { RunRef } from '#runs';

/** How the id begins of a row that only holds the webhooks which a deleted run still owes. No route knows such an id. */
const STUB = 'deleted';
const SWEEP_MS = 600_000;

@Injectable()
export class RunRemoval implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly sweeper: Chore;

  constructor(
    private readonly db: Database,
    private readonly store: FindAllStore,
    log: Log,
  ) {
    this.sweeper = new Chore(log, 'clear the sent webhooks of deleted runs', () => this.sweep());
  }

  async remove(ref: RunRef): Promise<{ findall_id: string; deleted: true }> {
    const { id } = await this.store.find(ref);
    await this.db.$transaction(async (tx) => {
      // Under the lock, no extension or enrichment can reopen the run between the check and the deletion.
      await tx.$queryRaw`SELECT 1 FROM runs WHERE id = ${id} FOR UPDATE`;
      const run = await this.store.find(ref, tx);
      if (!isTerminal(run.status)) {
        throw new ConflictError(`The run is ${run.status}. Cancel it first, and delete it once it has ended.`);
      }
      await keepPendingDeliveries(tx, run);
      await tx.run.deleteMany({ where: { id } });
    });
    return { findall_id: id, deleted: true };
  }

  onApplicationBootstrap(): void {
    void this.sweeper.every(SWEEP_MS).now();
  }

  onModuleDestroy(): Promise<void> {
    return this.sweeper.stop();
  }

  private async sweep(): Promise<void> {
    await this.db.run.deleteMany({ where: { id: { startsWith: STUB }, deliveries: { none: { status: 'pending' } } } });
  }
}

/** A delivery needs a run, through which it finds the secret that signs it. */
async function keepPendingDeliveries(tx: Transaction, { id, workspaceId, generator, judge }: Run): Promise<void> {
  const pending = { runId: id, status: 'pending' } as const;
  if ((await tx.delivery.count({ where: pending })) === 0) return;
  const blank = { policy: {}, metadata: {}, usage: NO_USAGE, warnings: [] };
  const stub = await tx.run.create({
    data: { id: newId(STUB), workspaceId, generator, judge, status: 'completed', ...blank },
  });
  await tx.delivery.updateMany({ where: pending, data: { runId: stub.id } });
}
