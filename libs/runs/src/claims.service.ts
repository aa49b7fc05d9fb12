import { Injectable } from '@nestjs/common';
import { Database, type DueRow, Notifications, type Transaction } from '#platform';
import type { Step } from './step.js';

/** How long after a worker falls silent another may take over its step. The sweeper renews claims far more often. */
const CLAIM_SECONDS = 15;

/** The steps that this process holds. Each has a signal that fires when its work is no longer wanted. */
@Injectable()
export class Claims {
  private readonly held = new Map<Step, AbortController>();
  private closing = false;

  constructor(
    private readonly db: Database,
    notifications: Notifications,
  ) {
    notifications.on('muster_halts', (runId) => this.abort((step) => step.runId === runId));
  }

  /** Runs `work` if the step is due and no one else holds it. */
  async hold(id: string, work: (step: Step, signal: AbortSignal) => Promise<void>): Promise<void> {
    const [step] = await this.db.$queryRaw<Step[]>`
      UPDATE steps
      SET state = 'claimed', turn = turn + 1, attempts = attempts + 1, due_at = now() + ${CLAIM_SECONDS}::int * interval '1 second'
      WHERE id = ${id}::bigint AND due_at <= now()
      RETURNING id::text, turn, attempts, kind, input, run_id AS "runId", candidate_id AS "candidateId"`;
    if (!step) return;
    const controller = new AbortController();
    if (this.closing) controller.abort();
    this.held.set(step, controller);
    try {
      await work(step, controller.signal);
    } finally {
      this.held.delete(step);
    }
  }

  /**
   * Keeps this process's claims alive, and aborts the work of those it has lost or whose run is halting. A run that is
   * out of funds still gets the answers that it has paid for.
   */
  async renew(): Promise<void> {
    const steps = [...this.held.keys()];
    if (steps.length === 0) return;
    // A row that is locked is being settled, so it needs no renewal, and waiting for it could deadlock.
    const wanted = await this.db.$queryRaw<DueRow[]>`
      WITH mine AS (
        SELECT id, turn, run_id FROM steps
        WHERE (id, turn) IN (SELECT * FROM unnest(${steps.map(({ id }) => id)}::bigint[], ${steps.map(({ turn }) => turn)}::int[]))
      ), renewed AS (
        UPDATE steps SET due_at = now() + ${CLAIM_SECONDS}::int * interval '1 second'
        WHERE id IN (SELECT id FROM steps WHERE (id, turn) IN (SELECT id, turn FROM mine) FOR UPDATE SKIP LOCKED)
      )
      SELECT mine.id::text, mine.turn FROM mine JOIN runs ON runs.id = mine.run_id
      WHERE NOT runs.halting OR runs.stopped_by = 'insufficient_funds'`;
    this.abort((step) => steps.includes(step) && !wanted.some(({ id, turn }) => id === step.id && turn === step.turn));
  }

  /** Aborts every step held now or claimed from now on. Each is handed back for another worker. */
  abortAll(): void {
    this.closing = true;
    this.abort(() => true);
  }

  private abort(applies: (step: Step) => boolean): void {
    for (const [step, controller] of this.held) if (applies(step)) controller.abort();
  }
}

/** Deletes the step. False when the claim has passed to another worker, whose result will count instead. */
export async function completeStep(tx: Transaction, { id, turn }: Step): Promise<boolean> {
  return (await tx.$executeRaw`DELETE FROM steps WHERE id = ${id}::bigint AND turn = ${turn}`) > 0;
}

/** Hands the step back. Without a wait it was interrupted through no fault of its own, and the attempt does not count. */
export function returnStep(tx: Transaction, { id, turn }: Step, waitMs: number | null): Promise<DueRow[]> {
  return tx.$queryRaw<DueRow[]>`
    UPDATE steps
    SET state = 'ready', turn = turn + 1, attempts = attempts - ${waitMs === null ? 1 : 0}::int,
        due_at = now() + ${waitMs ?? 0}::int * interval '1 millisecond'
    WHERE id = ${id}::bigint AND turn = ${turn}
    RETURNING id::text, turn`;
}
