import { admitRun } from '#billing';
import { isTerminal, NotFoundError } from '#contract';
import { isId, lookUpBy, type Prisma, type RunRow, type Transaction } from '#platform';
import { addToOutbox } from '#webhooks';
import { appendEvents, toLoggedEvent } from './events/event-log.js';
import { type IdempotencyKey, keepReply } from './idempotency-records.service.js';
import { checkCap } from './run-budget.js';
import { RunChange } from './run-change.js';
import type { RunTools } from './run-tools.service.js';
import type { BaseRun, RunKind, RunRef } from './run.js';

type Edit<Run extends BaseRun, T> = (change: RunChange<Run>) => T | Promise<T>;

/** The only way a run is written: the change, its events, its webhooks and its next steps commit together. */
export class RunStore<Run extends BaseRun> {
  private readonly lastInLine = new Map<string, Promise<unknown>>();
  private readonly rows = lookUpBy<RunRow>(
    ({ id }) => id,
    (ids) => this.tools.db.run.findMany({ where: { id: { in: ids } } }),
  );

  constructor(
    readonly kind: RunKind<Run>,
    private readonly tools: RunTools,
  ) {}

  owns(id: string): boolean {
    return isId(this.kind.prefix, id);
  }

  /** Only a kind's own room writes its JSON columns, so their shapes are known. */
  toRun(row: RunRow): Run {
    return row as unknown as Run;
  }

  async find(ref: RunRef, tx?: Transaction): Promise<Run> {
    return this.toRun(await this.findRow(ref, tx));
  }

  /** Callers that ask at once share the row, so none may edit it. */
  async findRow({ workspaceId, id }: RunRef, tx?: Transaction): Promise<RunRow> {
    const row = this.owns(id) ? await (tx ? tx.run.findUnique({ where: { id } }) : this.rows.add(id)) : null;
    if (row?.workspaceId !== workspaceId) throw new NotFoundError(`No run has this ${this.kind.idName}.`);
    return row;
  }

  create<T>(data: Prisma.RunUncheckedCreateInput, edit: Edit<Run, T>, idempotency?: IdempotencyKey): Promise<T> {
    return this.commit((tx) => tx.run.create({ data }), withKey(edit, idempotency));
  }

  async changeOwn<T>(ref: RunRef, edit: Edit<Run, T>, idempotency?: IdempotencyKey): Promise<T> {
    return this.change((await this.find(ref)).id, withKey(edit, idempotency));
  }

  /** Changes to one run wait their turn here, since waiting for the row lock would tie up a connection each. */
  change<T>(id: string, edit: Edit<Run, T>): Promise<T> {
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

  private async commit<T>(lock: (tx: Transaction) => Promise<RunRow>, edit: Edit<Run, T>): Promise<T> {
    const { db, jobs, settings, fleet } = this.tools;
    const rollback = new AbortController();
    const committing = db.$transaction(async (tx) => {
      const before = this.toRun(await lock(tx));
      const change = new RunChange(tx, { ...before }, this.kind, {
        timeoutMs: settings.runTimeoutMs,
        slots: fleet.slots,
        rollback: rollback.signal,
      });
      const result = await edit(change);
      await change.writePostponed();
      if (!before.deadline && change.run.deadline && !change.run.halting) {
        checkCap(change.run);
        await admitRun(tx, { workspaceId: before.workspaceId, isNew: before.lastEvent === 0 }, settings);
      }
      const steps = isTerminal(change.run.status) ? [] : await this.kind.advance(change);

      const { run, events } = change;
      await tx.run.updateMany({ where: { id: run.id }, data: changedColumns(before, run) });
      await appendEvents(
        tx,
        run.id,
        events.map(({ number, content, at }) => toLoggedEvent(run.id, number, content, at)),
      );
      const ended = isTerminal(run.status) && !isTerminal(before.status) ? run : null;
      return { result, steps, deliveries: await addToOutbox(tx, run, events), ended };
    });
    committing.catch(() => rollback.abort());
    const { result, steps, deliveries, ended } = await committing;
    jobs.wake('steps', steps);
    jobs.wake('deliveries', deliveries);
    if (ended) this.reportEnd(ended);
    return result;
  }

  private reportEnd({ id, workspaceId, status, terminationReason, error, usage }: Run): void {
    const { log, metrics } = this.tools;
    metrics.runsEnded.inc({ status, reason: terminationReason ?? '' });
    const fields = { run_id: id, workspace_id: workspaceId, status, reason: terminationReason, usage };
    // A failed run gives its own id as the ref_id of its error.
    if (status === 'failed') log.warn('A run failed', error, { ...fields, ref_id: id });
    else log.info('A run ended', fields);
  }
}

function withKey<Run extends BaseRun, T>(edit: Edit<Run, T>, idempotency: IdempotencyKey | undefined): Edit<Run, T> {
  return async (change) => {
    const reply = await edit(change);
    if (idempotency) await keepReply(change.tx, idempotency, change.run.id, reply);
    return reply;
  };
}

/** Compares by identity, so a list or an object on the run must be replaced and not edited. */
function changedColumns<Run extends BaseRun>(before: Run, after: Run): Prisma.RunUpdateManyMutationInput {
  return Object.fromEntries(Object.entries(after).filter(([column, value]) => value !== before[column as keyof Run]));
}
