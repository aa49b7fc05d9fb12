import { Injectable } from '@nestjs/common';
import { NotFoundError } from '#contract';
import {
  appendEvents,
  Database,
  isId,
  JobQueue,
  type Prisma,
  type RunRow,
  Settings,
  toLoggedEvent,
  type Transaction,
} from '#platform';
import { addToOutbox } from '#webhooks';
import { advance } from './advance.js';
import { RunChange } from './run-change.js';
import { type Run, toRun } from './run.js';

/** How a request names a run. Another workspace's run does not exist for it. */
export interface RunRef {
  workspaceId: string;
  id: string;
}

type Edit<T> = (change: RunChange) => T | Promise<T>;

/** The only way a run is written: the change, its events, its webhooks and its next steps commit together. */
@Injectable()
export class RunStore {
  private readonly lastInLine = new Map<string, Promise<unknown>>();

  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
    private readonly settings: Settings,
  ) {}

  async find({ workspaceId, id }: RunRef, db: Transaction = this.db): Promise<RunRow> {
    const row = isId('findall', id) ? await db.run.findUnique({ where: { id, workspaceId } }) : null;
    if (!row) throw new NotFoundError('No run has this findall_id.');
    return row;
  }

  create<T>(data: Prisma.RunUncheckedCreateInput, edit: Edit<T>): Promise<T> {
    return this.commit((tx) => tx.run.create({ data }), edit);
  }

  async changeOwn<T>(ref: RunRef, edit: Edit<T>): Promise<T> {
    return this.change((await this.find(ref)).id, edit);
  }

  /** Changes to one run wait their turn here, since waiting for the row lock would tie up a connection each. */
  change<T>(id: string, edit: Edit<T>): Promise<T> {
    const lock = (tx: Transaction) => tx.run.update({ where: { id }, data: { modifiedAt: new Date() } });
    const result = Promise.resolve(this.lastInLine.get(id)).then(() => this.commit(lock, edit));
    const done = result
      .catch(() => undefined)
      .then(() => {
        if (this.lastInLine.get(id) === done) this.lastInLine.delete(id);
      });
    this.lastInLine.set(id, done);
    return result;
  }

  private async commit<T>(lock: (tx: Transaction) => Promise<RunRow>, edit: Edit<T>): Promise<T> {
    const { result, steps, deliveries } = await this.db.$transaction(async (tx) => {
      const before = toRun(await lock(tx));
      const change = new RunChange(tx, { ...before }, this.settings.runTimeoutMs);
      const result = await edit(change);
      const steps = await advance(change);

      const { run, events } = change;
      await tx.run.updateMany({ where: { id: run.id }, data: changedColumns(before, run) });
      await appendEvents(
        tx,
        run.id,
        events.map(({ number, content, at }) => toLoggedEvent(run.id, number, content, at)),
      );
      return { result, steps, deliveries: await addToOutbox(tx, run, events) };
    });
    this.jobs.wake('steps', steps);
    this.jobs.wake('deliveries', deliveries);
    return result;
  }
}

/** Compares by identity, so a list or an object on the run must be replaced and not edited. */
function changedColumns(before: Run, after: Run): Prisma.RunUpdateManyMutationInput {
  return Object.fromEntries(Object.entries(after).filter(([column, value]) => value !== before[column as keyof Run]));
}
