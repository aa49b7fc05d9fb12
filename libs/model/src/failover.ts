import { type JsonObject, ProviderError, type WorkContext } from '#contract';
import { Breaker } from './breaker.js';
import { converse } from './conversation.js';
import type { ModelServer } from './model-server.js';
import type { ModelRequest } from './request.js';

/** Asks the primary server, and the fallback model when the primary is down or unusable. */
export class Failover {
  /** By model, since one tier's model can be missing from a server that is otherwise well. */
  private readonly breakers = new Map<string, Breaker>();

  constructor(
    private readonly primary: ModelServer,
    private readonly fallback: { server: ModelServer; model: string },
  ) {}

  async ask(model: string, request: ModelRequest, context: WorkContext): Promise<JsonObject> {
    const breaker = this.breakers.get(model) ?? new Breaker();
    this.breakers.set(model, breaker);
    const isProbe = breaker.claimProbe();
    if (breaker.failure && !isProbe) return this.askFallback(breaker, breaker.failure, request, context);

    const reasonToStop = (failures: number) => (isProbe && failures === 0 ? undefined : breaker.failure);
    try {
      const answer = await converse(this.primary, model, request, { ...context, reasonToStop });
      breaker.reset();
      return answer;
    } catch (error) {
      if (!isServerFailure(error, context)) throw error;
      if (error !== breaker.failure) breaker.trip(error);
      return this.askFallback(breaker, error, request, context);
    }
  }

  private async askFallback(breaker: Breaker, cause: ProviderError, request: ModelRequest, context: WorkContext) {
    const { server, model } = this.fallback;
    try {
      const answer = await converse(server, model, request, context);
      context.warn({ type: 'fallback_model', message: `The fallback model "${model}" answered. ${cause.message}` });
      return answer;
    } catch (error) {
      if (!isServerFailure(error, context)) throw error;
      // With nowhere better to go, the next call may as well try the primary.
      breaker.reset();
      throw bothFailed(cause, error);
    }
  }
}

function isServerFailure(error: unknown, { signal }: WorkContext): error is ProviderError {
  return !signal.aborted && error instanceof ProviderError && error.reach !== 'request';
}

function bothFailed(...errors: ProviderError[]): ProviderError {
  const message = errors.map((error) => error.message).join(' ');
  const waits = errors.filter(({ reach }) => reach === 'passing').map(({ retryAfterMs }) => retryAfterMs ?? 0);
  if (waits.length === 0) return new ProviderError('service', message);
  return new ProviderError('passing', message, Math.min(...waits) || undefined);
}
