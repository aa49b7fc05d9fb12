import { setTimeout as delay } from 'node:timers/promises';
import { Meters } from '#billing';
import { NotFoundError } from '#contract';
import { Batcher, type DueRow, isOutOfRoom, outlastOutage } from '#platform';
import type { Transition } from '../lifecycle.js';
import { budgetOf } from '../run-budget.js';
import { RunTools } from '../run-tools.service.js';
import type { BaseRun } from '../run.js';
import { MAX_ATTEMPTS } from './after-failure.js';
import { Attempt } from './attempt.js';
import type { StepKind } from './catalogue.js';
import { settle, type Settlement } from './settlement.js';
import { StepContext } from './step-context.js';
import type { Probe, Step, Workflow } from './step.js';

const STORE_RETRY_MS = 1_000;

/** Performs and settles a claimed step: the same for every kind of step, and safe to run twice or late. */
export class StepRunner<Run extends BaseRun> {
  private readonly settlements = new Batcher<Settlement<Run>, DueRow[]>(settle);
  /** In an outage every step has something to report, and together they take one transaction. */
  private readonly reports = new Batcher<{ runId: string; move: Transition }, undefined>(async (reports) => {
    await this.workflow.store.change(reports[0].runId, (change) => reports.forEach(({ move }) => change.apply(move)));
    return [];
  });

  constructor(
    private readonly workflow: Workflow<Run>,
    private readonly tools: RunTools,
    private readonly meters: Meters,
    private readonly probe: Probe,
  ) {}

  async run(step: Step, signal: AbortSignal): Promise<void> {
    const { workflow, tools, probe } = this;
    const { store } = workflow;
    const stopTimer = tools.metrics.steps.startTimer({ kind: step.kind });
    const run = await outlastOutage(() => this.start(step));
    const budget = run.maxCostUsd !== null || step.isOnCredit ? budgetOf(tools.db, store, run) : null;
    const meter = this.meters.open(signal, run.workspaceId, budget);
    const context = new StepContext(step, run, meter, (move) => this.report(run.id, move));
    const attempt = new Attempt({ workflow, tools, probe }, step, run, context);
    const outcome = await attempt.outcome();
    await context.reported();

    const spent = { bill: await meter.outstanding(), warnings: meter.warnings, unread: [...meter.unread] };
    const settlement = { store, step, outcome, context, ...spent };
    const returned = await this.store(settlement, attempt, signal);
    stopTimer({ outcome: settlement.outcome.kind });
    if (settlement.outcome.kind === 'again') tools.jobs.wake('steps', returned, settlement.outcome.waitMs);
  }

  private async start({ runId, workspaceId, runModifiedAt, kind }: Step): Promise<Run> {
    const { store } = this.workflow;
    const run = await store.findSince({ workspaceId, id: runId }, runModifiedAt);
    // A run under review is still queued while its schema is drafted.
    if (run.status !== 'queued' || kind === 'draft') return run;
    return store.change(runId, (change) => {
      change.apply({ kind: 'start' });
      return change.run;
    });
  }

  /** Letting go of the step would look like the loss of its worker, and its calls would be made again and never billed. */
  private async store(
    settlement: Settlement<Run>,
    attempt: Attempt<Run, StepKind>,
    signal: AbortSignal,
  ): Promise<DueRow[]> {
    const { step } = settlement;
    for (let failures = 1; ; failures++) {
      try {
        return await this.settlements.add(settlement, step.runId);
      } catch (error) {
        if (error instanceof NotFoundError) return [];
        if (failures > MAX_ATTEMPTS && signal.aborted && !isOutOfRoom(error)) throw error;
        if (failures === 1)
          this.tools.log.error(`The ${step.kind} step could not be stored`, error, { run_id: step.runId });
        else await delay(STORE_RETRY_MS, undefined, { ref: false });
        settlement.outcome = await attempt.afterFailedStore(error, failures);
      }
    }
  }

  /** A report that is lost is made up for by the next call. */
  private report(runId: string, move: Transition): Promise<unknown> {
    return this.reports.add({ runId, move }, runId).catch(() => undefined);
  }
}
