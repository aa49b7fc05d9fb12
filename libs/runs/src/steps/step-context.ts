import { Meter } from '#billing';
import { type OnRetry, type Provider, ProviderError, type WorkContext } from '#contract';
import { digest } from '#platform';
import type { Transition } from '../lifecycle.js';
import type { BaseRun } from '../run.js';
import type { Step } from './step.js';

/**
 * The context of one attempt at a step. It keeps what providers answer, for the next attempt if there has to be one,
 * and has the run show an outage from the first failed call to the next good one.
 */
export class StepContext implements WorkContext {
  readonly signal: AbortSignal;
  /** The kinds of provider that have answered in this attempt. */
  readonly answeredBy = new Set<Provider['kind']>();
  private readonly answers: [request: object, json: string][] = [];
  private readonly providers = new WeakMap<object, Provider>();
  private readonly failing = new Set<Provider['kind']>();
  private readonly reports: Promise<unknown>[] = [];

  constructor(
    private readonly step: Step,
    { outage }: BaseRun,
    readonly meter: Meter,
    private readonly report: (move: Transition) => Promise<unknown>,
  ) {
    this.signal = meter.signal;
    if (outage) this.failing.add(outage.provider);
  }

  readonly permit: Meter['permit'] = (payee) => this.meter.permit(payee);
  readonly spend: Meter['spend'] = (spending, payee) => this.meter.spend(spending, payee);
  readonly warn: Meter['warn'] = (warning) => this.meter.warn(warning);
  readonly visited: Meter['visited'] = (url, cause) => this.meter.visited(url, cause);

  call<Answer>(provider: Provider, request: object, make: (onRetry: OnRetry) => Promise<Answer>): Promise<Answer> {
    return this.once(request, async () => {
      try {
        const answer = await make((error, waitMs) => this.noteFailure(provider, error, waitMs));
        this.noteAnswer(provider);
        return answer;
      } catch (error) {
        if (error instanceof ProviderError && error.reach !== 'request') this.providers.set(error, provider);
        throw error;
      }
    });
  }

  async once<Answer>(request: object, make: () => Promise<Answer>): Promise<Answer> {
    const kept = this.step.answers?.[keyOf(request)];
    if (kept) return JSON.parse(kept) as Answer;
    const answer = await make();
    this.answers.push([request, JSON.stringify(answer)]);
    return answer;
  }

  /** Whose failure the error is, unless it concerns one request alone. */
  providerOf(error: ProviderError): Provider | undefined {
    return this.providers.get(error);
  }

  noteFailure({ kind }: Provider, { message, reach }: ProviderError, waitMs: number): void {
    const at = Date.now();
    this.failing.add(kind);
    this.reports.push(
      this.report({
        kind: 'provider_failed',
        provider: kind,
        reason: message,
        needsOperator: reach === 'service',
        at,
        nextTry: at + waitMs,
      }),
    );
  }

  noteAnswer({ kind }: Provider): void {
    this.answeredBy.add(kind);
    if (this.failing.delete(kind))
      this.reports.push(this.report({ kind: 'provider_answered', provider: kind, at: Date.now() }));
  }

  async reported(): Promise<void> {
    await Promise.all(this.reports);
  }

  newAnswers(): Record<string, string> {
    return Object.fromEntries(this.answers.map(([request, json]) => [keyOf(request), json]));
  }
}

function keyOf(request: object): string {
  return digest(JSON.stringify(request));
}
