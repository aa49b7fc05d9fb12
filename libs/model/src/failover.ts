import { isRefusal, type JsonObject, ProviderError, type WorkContext } from '#contract';
import { allFailed, Breaker } from '#web';
import { converse, type Route } from './conversation.js';
import type { ModelServer } from './model-server.js';
import { AnswerTooLongError, type ModelRequest, PromptTooLongError } from './request.js';

/** Asks one server, and the fallback model when that server is down or unusable. */
export class Failover {
  /** By model, since one tier's model can be missing from a server that is otherwise well. */
  private readonly breakers = new Map<string, Breaker>();

  constructor(
    private readonly primary: ModelServer,
    private readonly fallback: Route,
  ) {}

  async ask(
    { model, effort }: Omit<Route, 'server'>,
    request: ModelRequest,
    context: WorkContext,
  ): Promise<JsonObject> {
    const breaker = this.breakers.get(model) ?? new Breaker();
    this.breakers.set(model, breaker);
    const isProbe = breaker.claimProbe();
    if (breaker.failure && !isProbe) return this.askFallback(breaker, breaker.failure, request, context);

    const reasonToStop = (failures: number) => (isProbe && failures === 0 ? undefined : breaker.failure);
    try {
      const answer = await converse({ server: this.primary, model, effort }, request, { ...context, reasonToStop });
      breaker.reset();
      return answer;
    } catch (error) {
      if (!isServerFailure(error, context)) throw error;
      if (error !== breaker.failure) breaker.trip(error);
      return this.askFallback(breaker, error, request, context);
    }
  }

  private async askFallback(breaker: Breaker, cause: ProviderError, request: ModelRequest, context: WorkContext) {
    const { model } = this.fallback;
    try {
      const answer = await converse(this.fallback, request, context);
      context.warn({ type: 'fallback_model', message: `The fallback model "${model}" answered. ${cause.message}` });
      return answer;
    } catch (error) {
      // What the fallback refuses, the primary may answer once it is back. A request that is too long can be cut now.
      if (cause.reach === 'transient' && isRefusal(error) && !isTooLong(error)) throw allFailed([cause, error]);
      if (!isServerFailure(error, context)) throw error;
      // With nowhere better to go, the next call may as well try the primary.
      breaker.reset();
      throw allFailed([cause, error]);
    }
  }
}

function isServerFailure(error: unknown, { signal }: WorkContext): error is ProviderError {
  return !signal.aborted && error instanceof ProviderError && error.reach !== 'request';
}

function isTooLong(error: unknown): boolean {
  return error instanceof PromptTooLongError || error instanceof AnswerTooLongError;
}
