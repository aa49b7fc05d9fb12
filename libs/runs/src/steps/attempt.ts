import { isRefusal, type Provider, ProviderError, type TerminationReason } from '#contract';
import { isDatabaseOutage, isOutOfRoom, outlastOutage } from '#platform';
import { RunTools } from '../run-tools.service.js';
import type { BaseRun } from '../run.js';
import {
  afterFailure,
  type AfterFailure,
  afterProviderFailure,
  asProviderError,
  type ProviderState,
} from './after-failure.js';
import type { StepKind } from './catalogue.js';
import { hasLostTooManyWorkers } from './claims.service.js';
import type { Outcome } from './settlement.js';
import { StepContext } from './step-context.js';
import type { Probe, Settle, Step, StepHandler, Workflow } from './step.js';

/** Before a step is tried again on a database that had no room for it. */
const NO_ROOM_WAIT_MS = 2_000;

interface Attempting<Run extends BaseRun> {
  workflow: Workflow<Run>;
  tools: RunTools;
  probe: Probe;
}

/** One attempt at a claimed step: does its work, and decides what is to become of it. */
export class Attempt<Run extends BaseRun, Kind extends StepKind> {
  private readonly handler: StepHandler<Run, Kind> | undefined;

  constructor(
    private readonly using: Attempting<Run>,
    private readonly step: Step<Kind>,
    private readonly run: Run,
    private readonly context: StepContext,
  ) {
    this.handler = using.workflow.wants(run, step.kind) ? using.workflow.handlers[step.kind] : undefined;
  }

  async outcome(): Promise<Outcome<Run>> {
    const outcome = await this.perform().catch((error: unknown) => this.afterError(error));
    const { refusal } = this.context.meter;
    return refusal ? halting('insufficient_funds', refusal.message) : outcome;
  }

  /** For an outcome that could not be stored. What was paid for is kept, so trying the step again costs nothing. */
  async afterFailedStore(error: unknown, failures: number): Promise<Outcome<Run>> {
    if (isOutOfRoom(error)) return this.interrupted(NO_ROOM_WAIT_MS);
    const failure = new ProviderError('transient', 'A result could not be stored. The worker has logged why.');
    const next = afterFailure(failure, this.step.attempts);
    return next.kind === 'give_up' && failures > 1 ? halting('error_occurred', next.cause) : this.follow(next);
  }

  private async perform(): Promise<Outcome<Run>> {
    const { handler, step, run, context } = this;
    if (!handler || context.signal.aborted) return this.interrupted();
    if (hasLostTooManyWorkers(step))
      return this.follow({ kind: 'give_up', cause: 'Every worker that took it on stopped.' });
    return { kind: 'done', settle: await handler.perform(step, run, context) };
  }

  private async afterError(thrown: unknown): Promise<Outcome<Run>> {
    const { step, context } = this;
    if (this.isStopped() || isDatabaseOutage(thrown)) return this.interrupted();
    const fields = { run_id: step.runId };
    this.using.tools.log[thrown instanceof ProviderError ? 'warn' : 'error'](
      `The ${step.kind} step failed`,
      thrown,
      fields,
    );
    if (isOutOfRoom(thrown)) return this.interrupted(NO_ROOM_WAIT_MS);
    const error = asProviderError(thrown);
    const provider = context.providerOf(error);
    if (!provider) return this.follow(afterFailure(error, step.attempts));

    const state = await this.stateOf(provider);
    const next = await afterProviderFailure(error, step.attempts, state, () => this.isUp(provider));
    if (this.isStopped()) return this.interrupted();
    if (next.kind === 'retry') context.noteFailure(provider, error, next.waitMs);
    return this.follow(next);
  }

  private async stateOf({ kind }: Provider): Promise<ProviderState> {
    const { workflow, tools } = this.using;
    await this.context.reported();
    const { answeredBy, outage } = await outlastOutage(() => workflow.store.find(this.run));
    const now = Date.now();
    return {
      hasAnswered: answeredBy.includes(kind) || this.context.answeredBy.has(kind),
      failingForMs: now - (outage?.since ?? now),
      refusingForMs: now - (outage?.refusingSince ?? now),
      outageWaitMs: tools.settings.outageWaitMs,
    };
  }

  private async isUp(provider: Provider): Promise<boolean> {
    try {
      await this.using.probe.ask(provider, this.run, this.context.meter);
    } catch (error) {
      if (!isRefusal(error)) return false;
    }
    this.context.noteAnswer(provider);
    return true;
  }

  private async follow(next: AfterFailure): Promise<Outcome<Run>> {
    if (next.kind === 'retry') return { ...next, kind: 'again' };
    const { handler, step, run } = this;
    const giveUp =
      next.kind === 'give_up' && (await outlastOutage(async () => handler?.giveUp?.(step, next.cause, run)));
    // The answers may be the very reason why it cannot be done, so a resumed run must not be given them again.
    if (!giveUp) return { ...halting('error_occurred', next.cause), forgets: next.kind === 'give_up' };
    const settle: Settle<Run> = async (change) => {
      await giveUp(change);
      this.using.workflow.afterGivingUp?.(change, next.cause);
    };
    return { kind: 'done', settle };
  }

  private isStopped(): boolean {
    return this.context.signal.aborted || this.context.meter.refusal !== undefined;
  }

  private interrupted(waitMs = 0): Outcome<Run> {
    return { kind: 'again', attempts: this.step.attempts - 1, waitMs };
  }
}

/** The step is kept, so that it is done if the run is resumed once the cause is fixed. */
function halting<Run extends BaseRun>(reason: TerminationReason, error: string): Outcome<Run> & { kind: 'again' } {
  return { kind: 'again', attempts: 0, waitMs: 0, settle: (change) => change.apply({ kind: 'halt', reason, error }) };
}
