import { Injectable } from '@nestjs/common';
import { type Meter, Meters } from '#billing';
import { type Bill, ProviderError, type TerminationReason, type Warning } from '#contract';
import { Database, type DueRow, JobQueue, Log, Metrics, outlastOutage } from '#platform';
import { afterFailure } from './after-failure.js';
import { completeStep, hasLostTooManyWorkers, returnStep } from './claims.service.js';
import { purseOf } from './run-budget.js';
import type { RunChange } from './run-change.js';
import type { BaseRun } from './run.js';
import type { Settle, Step, Workflow } from './step.js';

type Outcome<Run extends BaseRun> =
  { kind: 'done'; settle: Settle<Run> } | { kind: 'again'; waitMs: number | null; settle?: Settle<Run> };

const INTERRUPTED = { kind: 'again', waitMs: null } as const;

/** Performs and settles a claimed step: the same for every kind of step, and safe to run twice or late. */
@Injectable()
export class StepRunner {
  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
    private readonly meters: Meters,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

  async run<Run extends BaseRun>(workflow: Workflow<Run>, step: Step, signal: AbortSignal): Promise<void> {
    const stopTimer = this.metrics.steps.startTimer({ kind: step.kind });
    const run = await outlastOutage(() => this.start(workflow, step));
    const purse = await outlastOutage(() => purseOf(this.db, workflow.store, run));
    const meter = this.meters.open(signal, run.workspaceId, purse);
    const attempted = await this.attempt(workflow, step, run, meter);
    const outcome = meter.refusal ? haltRun<Run>('insufficient_funds', meter.refusal.message) : attempted;
    const spent = { bill: await meter.outstanding(), warnings: meter.warnings };
    const returned = await record(workflow, step, outcome, spent);
    stopTimer({ outcome: outcome.kind });
    if (outcome.kind === 'again') this.jobs.wake('steps', returned, outcome.waitMs ?? 0);
  }

  private async start<Run extends BaseRun>({ store }: Workflow<Run>, { runId }: Step): Promise<Run> {
    const run = store.toRun(await this.db.run.findUniqueOrThrow({ where: { id: runId } }));
    if (run.status !== 'queued' || run.inReview) return run;
    return store.change(runId, (change) => {
      if (change.run.status === 'queued' && !change.run.halting) change.setStatus('running');
      return change.run;
    });
  }

  private async attempt<Run extends BaseRun>(
    workflow: Workflow<Run>,
    step: Step,
    run: Run,
    meter: Meter,
  ): Promise<Outcome<Run>> {
    const handler = meter.signal.aborted ? undefined : workflow.handlerFor(step.kind, run);
    if (!handler) return INTERRUPTED;
    const giveUp = (cause: string): Outcome<Run> => {
      const settleStep = handler.giveUp?.(step, cause);
      if (!settleStep) return haltRun('error_occurred', cause);
      const settle: Settle<Run> = async (change) => {
        await settleStep(change);
        await workflow.afterGivingUp?.(change, cause);
      };
      return { kind: 'done', settle };
    };
    if (hasLostTooManyWorkers(step)) return giveUp('Every worker that took it on stopped.');

    try {
      return { kind: 'done', settle: await handler.perform(step, run, meter) };
    } catch (error) {
      const next = afterFailure(error, step.attempts);
      if (meter.signal.aborted || meter.refusal || next.kind === 'interrupted') return INTERRUPTED;
      this.log[error instanceof ProviderError ? 'warn' : 'error'](`The ${step.kind} step failed`, error, {
        run_id: step.runId,
      });
      if (next.kind === 'retry') return { kind: 'again', waitMs: next.waitMs };
      return next.kind === 'give_up' ? giveUp(next.cause) : haltRun('error_occurred', next.cause);
    }
  }
}

/** The outcome is paid for, so if the database is away it is kept until the database is back. */
function record<Run extends BaseRun>(
  { store }: Workflow<Run>,
  step: Step,
  outcome: Outcome<Run>,
  { bill, warnings }: { bill: Bill; warnings: Warning[] },
): Promise<DueRow[]> {
  let mayHaveCommitted = false;
  const edit = async (change: RunChange<Run>) => {
    const returned = outcome.kind === 'again' ? await returnStep(change.tx, step, outcome.waitMs) : [];
    const stillOurs = outcome.kind === 'again' ? returned.length > 0 : await completeStep(change.tx, step);
    // An earlier try committed and only the reply was lost, so the bill has been charged.
    if (mayHaveCommitted && !stillOurs) return [];

    // The calls were paid for even if the claim has been lost.
    await change.charge(bill);
    for (const warning of warnings) change.warn(warning);
    if (stillOurs) await outcome.settle?.(change);
    mayHaveCommitted = true;
    return returned;
  };
  return outlastOutage(() => store.change(step.runId, edit));
}

/** The step stays owed, so that it is done if the run is reopened once the cause is fixed. */
function haltRun<Run extends BaseRun>(reason: TerminationReason, cause: string): Outcome<Run> {
  return { ...INTERRUPTED, settle: (change) => change.halt(reason, cause) };
}
