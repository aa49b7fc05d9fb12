import { setMaxListeners } from 'node:events';
import { type JsonObject, ProviderError, type WorkContext } from '#contract';
import { parseStorable } from '#schema';
import { converse } from './conversation.js';
import { Failover } from './failover.js';
import { ModelServer } from './model-server.js';
import type { ModelRequest } from './request.js';
import { FALLBACK_NAMES, type ModelSettings, PRIMARY_NAMES, type Tier } from './settings.js';

/** Structured calls to a language model. Keep one a process: it holds the concurrency limit and what it has learned. */
export class ModelClient {
  private readonly primary: ModelServer;
  private readonly fallback?: ModelServer;
  private readonly failover?: Failover;
  private readonly calls = new Set<AbortController>();
  private closed = false;

  constructor(private readonly settings: ModelSettings) {
    const { baseUrl, apiKey, concurrency, timeoutMs, fallback } = settings;
    this.primary = new ModelServer({ baseUrl, apiKey, concurrency, timeoutMs, names: PRIMARY_NAMES });
    if (!fallback) return;
    this.fallback = new ModelServer({ ...fallback, concurrency, timeoutMs, names: FALLBACK_NAMES });
    this.failover = new Failover(this.primary, { server: this.fallback, model: fallback.model });
  }

  modelOf(tier: Tier): string {
    return this.settings.models[tier];
  }

  /** An object that is valid for the request's schema. Throws `ProviderError`, or the signal's reason. */
  async ask(request: ModelRequest, context: WorkContext): Promise<JsonObject> {
    context.signal.throwIfAborted();
    if (this.closed) throw shuttingDown();

    // Linked by hand, since on Node 20 AbortSignal.any leaks for as long as its sources live.
    const call = new AbortController();
    const abort = () => call.abort(context.signal.reason);
    // Many calls may share one signal, which Node would report as a leak.
    setMaxListeners(0, context.signal);
    context.signal.addEventListener('abort', abort);
    this.calls.add(call);
    try {
      return await this.route(wellFormed(request), {
        signal: call.signal,
        permit: async (payee) => context.permit?.(payee),
        spend: (spending, payee) => context.spend(spending, payee),
        warn: (warning) => context.warn(warning),
      });
    } finally {
      this.calls.delete(call);
      context.signal.removeEventListener('abort', abort);
    }
  }

  /** Calls still under way end with a passing error. */
  async close(): Promise<void> {
    this.closed = true;
    for (const call of this.calls) call.abort(shuttingDown());
    await Promise.all([this.primary.close(), this.fallback?.close()]);
  }

  private route(request: ModelRequest, context: WorkContext): Promise<JsonObject> {
    const model = this.modelOf(request.tier);
    return this.failover?.ask(model, request, context) ?? converse(this.primary, model, request, context);
  }
}

/** A description cut short by the caller can end in half a surrogate pair. */
function wellFormed(request: ModelRequest): ModelRequest {
  const schema = parseStorable(JSON.stringify(request.schema)) as JsonObject | undefined;
  return { ...request, schema: schema ?? request.schema };
}

function shuttingDown(): ProviderError {
  return new ProviderError('passing', 'The model client is shutting down.');
}
