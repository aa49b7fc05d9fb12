import type { Meter, Meters } from '#billing';
import { ProviderError, type TerminationReason } from '#contract';
import { Batcher, type DueRow, outlastOutage } from '#platform';
import { budgetOf } from '../run-budget.js';
import type { RunTools } from '../run-tools.service.js';
import type { BaseRun } from '../run.js';
import { afterFailure } from './after-failure.js';
import { hasLostTooManyWorkers } from './claims.service.js';
import { type Outcome, settle, type Settlement } from './settlement.js';
import type { Settle, Step, Workflow } from './step.js';

const INTERRUPTED = { kind: 'again', waitMs: null } as const;

/** Performs and settles a claimed step: the same for every kind of step, and safe to run twice or late. */
export class StepRunner<Run extends BaseRun> {
  private readonly settlements = new Batcher<Settlement<Run>, DueRow[]>(settle);

  constructor(
    private readonly workflow: Workflow<Run>,
    private readonly tools: RunTools,
    private readonly meters: Meters,
  ) {}

  async run(step: Step, signal: AbortSignal): Promise<void> {
    const { db, jobs, metrics } = this.tools;
    const { store } = this.workflow;
    const stopTimer = metrics.steps.startTimer({ kind: step.kind });
    const run = await outlastOutage(() => this.start(step));
    const budget = run.maxCostUsd !== null || step.isOnCredit ? budgetOf(db, store, run) : null;
    const meter = this.meters.open(signal, run.workspaceId, budget);
    const attempted = await this.attempt(step, run, meter);
    const outcome = meter.refusal ? haltRun<Run>('insufficient_funds', meter.refusal.message) : attempted;
    const spent = { bill: await meter.outstanding(), warnings: meter.warnings, unread: [...meter.unread] };
    const returned = await this.settlements.add({ store, step, outcome, ...spent }, run.id);
    stopTimer({ outcome: outcome.kind });
    if (outcome.kind === 'again') jobs.wake('steps', returned, outcome.waitMs ?? 0);
  }

  private async start({ runId, workspaceId }: Step): Promise<Run> {
    const { store } = this.workflow;
    const run = await store.find({ workspaceId, id: runId });
    if (run.status !== 'queued' || run.inReview) return run;
    return store.change(runId, (change) => {
      if (change.run.status === 'queued' && !change.run.halting) change.setStatus('running');
      return change.run;
    });
  }

  private async attempt(step: Step, run: Run, meter: Meter): Promise<Outcome<Run>> {
    const { workflow } = this;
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
      this.tools.log[error instanceof ProviderError ? 'warn' : 'error'](`The ${step.kind} step failed`, error, {
        run_id: step.runId,
      });
      if (next.kind === 'retry') return { kind: 'again', waitMs: next.waitMs };
      return next.kind === 'give_up' ? giveUp(next.cause) : haltRun('error_occurred', next.cause);
    }
  }
}

/** The step stays owed, so that it is done if the run is reopened once the cause is fixed. */
function haltRun<Run extends BaseRun>(reason: TerminationReason, cause: string): Outcome<Run> {
  return { ...INTERRUPTED, settle: (change) => change.halt(reason, cause) };
}
