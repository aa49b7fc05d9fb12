import { Injectable } from '@nestjs/common';
import { addUsage, ProviderError, Tally } from '#contract';
import { Database, type DueRow, JobQueue, Log } from '#platform';
import { afterFailure, MAX_ATTEMPTS } from './after-failure.js';
import { completeStep, returnStep } from './claims.service.js';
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
    private readonly log: Log,
  ) {}

  async run<Run extends BaseRun>(workflow: Workflow<Run>, step: Step, signal: AbortSignal): Promise<void> {
    const tally = new Tally(signal);
    const outcome = await this.attempt(workflow, step, await this.start(workflow, step), tally);
    const returned = await workflow.store.change(step.runId, (change) => record(change, step, outcome, tally));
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
    tally: Tally,
  ): Promise<Outcome<Run>> {
    const handler = tally.signal.aborted ? undefined : workflow.handlerFor(step.kind, run);
    if (!handler) return INTERRUPTED;
    const giveUp = (cause: string): Outcome<Run> => {
      const settleStep = handler.giveUp?.(step, cause);
      if (!settleStep) return failRun(cause);
      const settle: Settle<Run> = async (change) => {
        await settleStep(change);
        await workflow.afterGivingUp?.(change, cause);
      };
      return { kind: 'done', settle };
    };
    if (step.attempts > MAX_ATTEMPTS) return giveUp('Its worker stopped on every attempt.');

    try {
      return { kind: 'done', settle: await handler.perform(step, run, tally) };
    } catch (error) {
      if (tally.signal.aborted) return INTERRUPTED;
      this.log[error instanceof ProviderError ? 'warn' : 'error'](`The ${step.kind} step failed`, error, {
        run: step.runId,
      });
      const next = afterFailure(error, step.attempts);
      if (next.kind === 'retry') return { kind: 'again', waitMs: next.waitMs };
      return next.kind === 'give_up' ? giveUp(next.cause) : failRun(next.cause);
    }
  }
}

async function record<Run extends BaseRun>(
  change: RunChange<Run>,
  step: Step,
  outcome: Outcome<Run>,
  tally: Tally,
): Promise<DueRow[]> {
  // The calls were paid for even if the claim has been lost.
  change.run.usage = addUsage(change.run.usage, tally.usage);
  for (const warning of tally.warnings) change.warn(warning);

  const returned = outcome.kind === 'again' ? await returnStep(change.tx, step, outcome.waitMs) : [];
  const stillOurs = outcome.kind === 'again' ? returned.length > 0 : await completeStep(change.tx, step);
  if (stillOurs) await outcome.settle?.(change);
  return returned;
}

/** The step stays owed, so that it is done if the run is reopened once the cause is fixed. */
function failRun<Run extends BaseRun>(cause: string): Outcome<Run> {
  return { ...INTERRUPTED, settle: (change) => change.halt('error_occurred', cause) };
}
