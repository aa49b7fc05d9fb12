import { LRUCache } from 'lru-cache';
import { admitRun } from '#billing';
import { NO_BILL, NotFoundError } from '#contract';
import { type DueRow, isId, lookUpBy, newId, notify, Prisma, type Transaction } from '#platform';
import { addToOutbox } from '#webhooks';
import { toLoggedEvent } from './events/event-log.js';
import { type IdempotencyKey, keepReply } from './idempotency-records.service.js';
import { abortsCalls, hasEnded, isAtWork, isHalting } from './lifecycle.js';
import { checkCap } from './run-budget.js';
import { RunChange } from './run-change.js';
import { RunTools } from './run-tools.service.js';
import type { BaseRun, RunRef, RunType } from './run.js';
import { countAtWork, RunReading, saveRun } from './runs-table.js';

type Edit<Run extends BaseRun, T> = (change: RunChange<Run>) => T | Promise<T>;

/** With the row in the table of its kind, as a nested write. */
export type NewRun = Omit<Prisma.RunUncheckedCreateInput, 'id' | 'kind' | 'usage'>;

/** The only way a run is written: the change, its events, its webhooks and its next steps commit together. */
export class RunStore<Run extends BaseRun> {
  private readonly lastInLine = new Map<string, Promise<unknown>>();
  private readonly rows = lookUpBy<Run>(
    ({ id }) => id,
    (ids) => this.reading.read(this.tools.db, ids),
  );
  private readonly committed = new LRUCache<string, Run>({ max: 100, ttl: 10_000, ttlAutopurge: true });
  private readonly reading: RunReading<Run>;

  constructor(
    readonly type: RunType<Run>,
    private readonly tools: RunTools,
  ) {
    this.reading = new RunReading(type.table);
  }

  owns(id: string): boolean {
    return isId(this.type.prefix, id);
  }

  /** Callers that ask at once share the run, so none may edit it. */
  async load(id: string, tx?: Transaction): Promise<Run | undefined> {
    if (!this.owns(id)) return undefined;
    return tx ? (await this.reading.read(tx, [id]))[0] : this.rows.add(id);
  }

  async find({ workspaceId, id }: RunRef, tx?: Transaction): Promise<Run> {
    const run = await this.load(id, tx);
    if (run?.workspaceId !== workspaceId) throw this.notFound();
    return run;
  }

  /** The run as of `modifiedAt` or later. Most steps are released by a change that this process has just made. */
  async findSince(ref: RunRef, modifiedAt: Date): Promise<Run> {
    const known = this.committed.get(ref.id);
    return known && known.modifiedAt >= modifiedAt ? known : this.find(ref);
  }

  create<T>(data: NewRun, edit: Edit<Run, T>, idempotency?: IdempotencyKey): Promise<T> {
    const { kind, prefix } = this.type;
    const id = newId(prefix);
    const insert = async (tx: Transaction) => {
      await tx.run.create({ data: { ...data, id, kind, usage: NO_BILL }, select: { id: true } });
      return this.load(id, tx);
    };
    return this.commit(insert, withKey(edit, idempotency));
  }

  async changeOwn<T>(ref: RunRef, edit: Edit<Run, T>, idempotency?: IdempotencyKey): Promise<T> {
    return this.change((await this.find(ref)).id, withKey(edit, idempotency));
  }

  /** Changes to one run wait their turn here, since waiting for the row lock would tie up a connection each. */
  change<T>(id: string, edit: Edit<Run, T>): Promise<T> {
    const lock = (tx: Transaction) => this.reading.lock(tx, id);
    const result = Promise.resolve(this.lastInLine.get(id)).then(() => this.commit(lock, edit));
    const done = result
      .catch(() => undefined)
      .then(() => {
        if (this.lastInLine.get(id) === done) this.lastInLine.delete(id);
      });
    this.lastInLine.set(id, done);
    return result;
  }

  private async commit<T>(lock: (tx: Transaction) => Promise<Run | undefined>, edit: Edit<Run, T>): Promise<T> {
    const { db, jobs, settings, fleet } = this.tools;
    const { result, steps, deliveries, before, run } = await db.$transaction(async (tx) => {
      const before = await lock(tx);
      if (!before) throw this.notFound();
      const timeoutMs = Math.min(settings.runTimeoutMs, 1000 * (before.timeoutSeconds ?? Infinity));
      // It rises with every change, whatever the clocks of other machines say, so it serves as the run's version.
      const modifiedAt = new Date(Math.max(Date.now(), before.modifiedAt.getTime() + 1));
      const change = new RunChange(tx, { ...before, modifiedAt }, this.type, {
        timeoutMs,
        slots: fleet.slots,
      });
      const result = await edit(change);
      await change.writePostponed();
      await this.admit(before, change);
      const steps = hasEnded(change.run) ? [] : await this.type.advance(change);
      return { result, steps, deliveries: await this.save(before, change), before, run: change.run };
    });
    this.committed.set(run.id, run);
    jobs.wake('steps', steps);
    jobs.wake('deliveries', deliveries);
    if (hasEnded(run) && !hasEnded(before)) this.reportEnd(run);
    return result;
  }

  /** Checks the cap, the credit and the quotas of a run that is getting to work. */
  private async admit(before: Run, { tx, run }: RunChange<Run>): Promise<void> {
    const isNew = before.lastEvent === 0;
    if ((isAtWork(before) && !isNew) || !isAtWork(run) || isHalting(run)) return;
    checkCap(run);
    const { workspaceId } = run;
    const others = async () => (await countAtWork(tx, workspaceId)) - Number(isNew);
    await admitRun(tx, { workspaceId, isNew, countAtWork: others }, this.tools.settings);
  }

  private async save(before: Run, { tx, run, events }: RunChange<Run>): Promise<DueRow[]> {
    const logged = events.map(({ number, content, at }) => toLoggedEvent(run.id, number, content, at));
    await saveRun(tx, this.type.table, before, run, logged);
    if (abortsCalls(run) && !abortsCalls(before)) await notify(tx, 'muster_halts', run.id);
    return addToOutbox(tx, run, events);
  }

  private notFound(): NotFoundError {
    return new NotFoundError(`No run has this ${this.type.idName}.`);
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
