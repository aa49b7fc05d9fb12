import { Injectable } from '@nestjs/common';
import { addUsage, ProviderError, Tally } from '#contract';
import { Database, type DueRow, JobQueue, Log, type StepKind } from '#platform';
import { DiscoverStep } from '../discovery/discover.step.js';
import { ExploreStep } from '../discovery/explore.step.js';
import { IdentifyStep } from '../discovery/identify.step.js';
import { PlanStep } from '../discovery/plan.step.js';
import { ReadStep } from '../discovery/read.step.js';
import { SearchStep } from '../discovery/search.step.js';
import { searchEnd, usefulKinds } from '../run/progress.js';
import type { RunChange } from '../run/run-change.js';
import { RunStore } from '../run/run-store.service.js';
import { type Run, toRun } from '../run/run.js';
import { afterFailure, MAX_ATTEMPTS } from './after-failure.js';
import { Claims, completeStep, returnStep } from './claims.service.js';
import { DraftStep } from './draft.step.js';
import { EnrichStep } from './enrich.step.js';
import { EvaluateStep } from './evaluate.step.js';
import type { Settle, Step, StepHandler } from './step.js';

/** So many failures with no success between them are an outage, not bad luck with candidates. */
const MAX_FAILURES_IN_A_ROW = 10;

type Outcome = { kind: 'done'; settle: Settle } | { kind: 'again'; waitMs: number | null; settle?: Settle };

const INTERRUPTED: Outcome = { kind: 'again', waitMs: null };

/** Claim, perform, settle: the same for every kind of step, and safe to run twice or late. */
@Injectable()
export class StepRunner {
  private readonly handlers: Record<StepKind, StepHandler>;

  constructor(
    private readonly db: Database,
    private readonly store: RunStore,
    private readonly claims: Claims,
    private readonly jobs: JobQueue,
    private readonly log: Log,
    draft: DraftStep,
    plan: PlanStep,
    discover: DiscoverStep,
    explore: ExploreStep,
    search: SearchStep,
    read: ReadStep,
    identify: IdentifyStep,
    evaluate: EvaluateStep,
    enrich: EnrichStep,
  ) {
    this.handlers = { draft, plan, discover, explore, search, read, identify, admit: identify, evaluate, enrich };
  }

  run(stepId: string): Promise<void> {
    return this.claims.hold(stepId, async (step, signal) => {
      const tally = new Tally(signal);
      const outcome = await this.attempt(step, await this.start(step), tally);
      const returned = await this.store.change(step.runId, (change) => this.record(change, step, outcome, tally));
      if (outcome.kind === 'again') this.jobs.wake('steps', returned, outcome.waitMs ?? 0);
    });
  }

  private async start({ runId }: Step): Promise<Run> {
    const run = toRun(await this.db.run.findUniqueOrThrow({ where: { id: runId } }));
    if (run.status !== 'queued' || run.inReview) return run;
    return this.store.change(runId, (change) => {
      if (change.run.status === 'queued' && !change.run.halting) change.setStatus('running');
      return change.run;
    });
  }

  private async attempt(step: Step, run: Run, tally: Tally): Promise<Outcome> {
    if (tally.signal.aborted || !usefulKinds(run).includes(step.kind)) return INTERRUPTED;
    if (step.attempts > MAX_ATTEMPTS) return this.giveUp(step, 'Its worker stopped on every attempt.');
    try {
      const settle = await this.handlers[step.kind].perform(step, run, tally);
      return { kind: 'done', settle };
    } catch (error) {
      return this.recover(step, error, tally.signal);
    }
  }

  private recover(step: Step, error: unknown, signal: AbortSignal): Outcome {
    if (signal.aborted) return INTERRUPTED;
    this.log[error instanceof ProviderError ? 'warn' : 'error'](`The ${step.kind} step failed`, error, {
      run: step.runId,
    });
    const next = afterFailure(error, step.attempts);
    if (next.kind === 'retry') return { kind: 'again', waitMs: next.waitMs };
    return next.kind === 'give_up' ? this.giveUp(step, next.cause) : failRun(next.cause);
  }

  private giveUp(step: Step, cause: string): Outcome {
    const settleStep = this.handlers[step.kind].giveUp?.(step, cause);
    if (!settleStep) return failRun(cause);
    const settle: Settle = async (change) => {
      const { run } = change;
      await settleStep(change);
      // An outage must not pass for a search that found nothing.
      const judgedNoOne = searchEnd(run) !== null && run.matched + run.unmatched === 0;
      if (++run.failures >= MAX_FAILURES_IN_A_ROW || judgedNoOne) await change.halt('error_occurred', cause);
    };
    return { kind: 'done', settle };
  }

  private async record(change: RunChange, step: Step, outcome: Outcome, tally: Tally): Promise<DueRow[]> {
    // The calls were paid for even if the claim has been lost.
    change.run.usage = addUsage(change.run.usage, tally.usage);
    for (const warning of tally.warnings) change.warn(warning);

    const returned = outcome.kind === 'again' ? await returnStep(change.tx, step, outcome.waitMs) : [];
    const stillOurs = outcome.kind === 'again' ? returned.length > 0 : await completeStep(change.tx, step);
    if (stillOurs) await outcome.settle?.(change);
    return returned;
  }
}

/** The step stays owed, so that it is done if the run is reopened once the cause is fixed. */
function failRun(cause: string): Outcome {
  return { ...INTERRUPTED, settle: (change) => change.halt('error_occurred', cause) };
}
