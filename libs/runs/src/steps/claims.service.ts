import { Injectable } from '@nestjs/common';
import { Batcher, Database, type DueRow, Notifications, Prisma, type Transaction } from '#platform';
import { abortsCalls } from '../lifecycle.js';
import type { BaseRun } from '../run.js';
import type { Retry } from './after-failure.js';
import { Contact } from './contact.js';
import type { Step } from './step.js';

/** How long after a worker falls silent another may take over its step. The sweeper renews claims far more often. */
const CLAIM_SECONDS = 15;

/** A step that has lost this many workers may be what kills them. */
const SUSPECT_LOSSES = 5;

/** A step that kills every worker it meets must still come to an end. */
const MAX_LOSSES = 10;

type Work = (step: Step, signal: AbortSignal) => Promise<void>;

/** The steps that this process holds. Each has a signal that fires when its work is no longer wanted. */
@Injectable()
export class Claims {
  private readonly held = new Map<Step, AbortController>();
  private readonly contact = new Contact();
  private readonly asked = new Batcher((ids: string[]) => this.claim(ids, SUSPECT_LOSSES));
  private holdsSuspect = false;
  private closing = false;

  constructor(
    private readonly db: Database,
    notifications: Notifications,
  ) {
    notifications.on('muster_halts', (runId) => this.abort((step) => step.runId === runId));
  }

  /** Runs `work` if the step is due and no one else holds it. */
  async hold(id: string, work: Work): Promise<void> {
    const step = await this.asked.add(id);
    if (step) return this.perform(step, work);
    // One suspect at a time, so that a step which does kill its worker does not take the same others with it each time.
    if (this.holdsSuspect) return;
    this.holdsSuspect = true;
    try {
      const [suspect] = await this.claim([id], null);
      if (suspect) await this.perform(suspect, work);
    } finally {
      this.holdsSuspect = false;
    }
  }

  /** Keeps this process's claims alive, and aborts the work of those it has lost or whose run is halting. */
  async renew(): Promise<void> {
    const steps = [...this.held.keys()];
    // A row that is locked is being settled, so it needs no renewal, and waiting for it could deadlock.
    const mine = await this.db.$queryRaw<(DueRow & Pick<BaseRun, 'status' | 'terminationReason'>)[]>`
      WITH mine AS (
        SELECT id, turn, run_id FROM steps
        WHERE (id, turn) IN (${turnsOf(steps)})
      ), renewed AS (
        UPDATE steps SET due_at = now() + ${CLAIM_SECONDS}::int * interval '1 second'
        WHERE id IN (SELECT id FROM steps WHERE (id, turn) IN (SELECT id, turn FROM mine) FOR UPDATE SKIP LOCKED)
      )
      SELECT mine.id::text, mine.turn, status, termination_reason AS "terminationReason"
      FROM mine JOIN runs ON runs.id = mine.run_id`;
    const wanted = mine.filter((row) => !abortsCalls(row));
    this.contact.made(Date.now());
    this.abort((step) => steps.includes(step) && !isAmong(wanted, step));
  }

  /** Aborts every step held now or claimed from now on. Each is handed back for another worker. */
  abortAll(): void {
    this.closing = true;
    this.abort(() => true);
  }

  /** A worker's death says nothing about the step, so a takeover carries on the same attempt. */
  private async claim(ids: string[], lossesBelow: number | null): Promise<(Step | undefined)[]> {
    // A row that is locked is about to change hands, and waiting for it while holding others could deadlock.
    const steps = await this.db.$queryRaw<Step[]>`
      WITH claimed AS (
        UPDATE steps
        SET state = 'claimed',
            turn = turn + 1,
            losses = losses + CASE state WHEN 'claimed' THEN 1 ELSE 0 END,
            attempts = attempts + CASE state WHEN 'claimed' THEN 0 ELSE 1 END,
            due_at = now() + ${CLAIM_SECONDS}::int * interval '1 second'
        WHERE id = ANY(ARRAY(
          SELECT id FROM steps
          WHERE id = ANY(${ids}::bigint[]) AND due_at <= now()
            AND (state <> 'claimed' OR ${this.contact.isSteady(Date.now())})
            AND coalesce(losses < ${lossesBelow}::int, true)
          FOR UPDATE SKIP LOCKED
        ))
        RETURNING *
      )
      SELECT c.id::text, turn, attempts, losses, c.kind, input, run_id AS "runId", r.kind AS "runKind",
             r.modified_at AS "runModifiedAt",
             (SELECT json_object_agg(key, json) FROM step_answers WHERE step_id = c.id) AS answers,
             w.id AS "workspaceId", w.credit_usd IS NOT NULL AS "isOnCredit"
      FROM claimed c JOIN runs r ON r.id = c.run_id JOIN workspaces w ON w.id = r.workspace_id`;
    // Two jobs may name one step, and only the first gets it.
    return ids.map((id, index) => steps.find((step) => step.id === id && ids.indexOf(id) === index));
  }

  private async perform(step: Step, work: Work): Promise<void> {
    const controller = new AbortController();
    if (this.closing) controller.abort();
    this.held.set(step, controller);
    try {
      await work(step, controller.signal);
    } finally {
      this.held.delete(step);
    }
  }

  private abort(applies: (step: Step) => boolean): void {
    for (const [step, controller] of this.held) if (applies(step)) controller.abort();
  }
}

export function hasLostTooManyWorkers({ losses }: Step): boolean {
  return losses >= MAX_LOSSES;
}

/** Deletes and returns the steps, except those whose claim has passed to another worker, whose result will count instead. */
export async function completeSteps(tx: Transaction, steps: Step[]): Promise<Step[]> {
  if (steps.length === 0) return [];
  const deleted = await tx.$queryRaw<DueRow[]>`
    DELETE FROM steps WHERE (id, turn) IN (${turnsOf(steps)}) RETURNING id::text, turn`;
  return steps.filter((step) => isAmong(deleted, step));
}

/** Hands the step back, as having had so many `attempts`, unless its claim has passed to another worker. */
export function returnStep(tx: Transaction, { id, turn }: Step, { attempts, waitMs }: Retry): Promise<DueRow[]> {
  return tx.$queryRaw<DueRow[]>`
    UPDATE steps
    SET state = 'ready', turn = turn + 1, attempts = ${attempts}, losses = 0,
        due_at = now() + ${waitMs}::int * interval '1 millisecond'
    WHERE id = ${id}::bigint AND turn = ${turn}
    RETURNING id::text, turn`;
}

function turnsOf(steps: Step[]): Prisma.Sql {
  return Prisma.sql`SELECT * FROM unnest(${steps.map(({ id }) => id)}::bigint[], ${steps.map(({ turn }) => turn)}::int[])`;
}

function isAmong(rows: DueRow[], step: Step): boolean {
  return rows.some(({ id, turn }) => id === step.id && turn === step.turn);
}
