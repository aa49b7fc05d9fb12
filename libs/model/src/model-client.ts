import { setMaxListeners } from 'node:events';
import { callProvider, type JsonObject, ProviderError, type WorkContext } from '#contract';
import { parseStorable } from '#schema';
import { converse, type Route } from './conversation.js';
import { Failover } from './failover.js';
import { ModelServer } from './model-server.js';
import type { ModelRequest } from './request.js';
import { fallbackServerOf, identityOf, serverOf } from './servers.js';
import type { ModelSettings, Tier } from './settings.js';

interface Primary {
  server: ModelServer;
  failover?: Failover;
}

/** Structured calls to a language model. Keep one a process: it holds the concurrency limit and what it has learned. */
export class ModelClient {
  private readonly primaries: Record<Tier, Primary>;
  private readonly fallback?: Route;
  private readonly calls = new Set<AbortController>();
  private closed = false;

  constructor(private readonly settings: ModelSettings) {
    const { fallback } = settings;
    this.fallback = fallback && {
      server: new ModelServer(fallbackServerOf(settings)),
      model: fallback.model,
      effort: fallback.effort,
    };
    const shared = new Map<string, Primary>();
    const primaryOf = (tier: Tier): Primary => {
      const serverSettings = serverOf(settings, tier);
      const known = shared.get(identityOf(serverSettings));
      if (known) return known;
      const server = new ModelServer(serverSettings);
      const primary = { server, failover: this.fallback && new Failover(server, this.fallback) };
      shared.set(identityOf(serverSettings), primary);
      return primary;
    };
    this.primaries = { base: primaryOf('base'), core: primaryOf('core'), pro: primaryOf('pro') };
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
      return await callProvider(context, { kind: 'model', tier: request.tier }, request, (inner) =>
        this.route(wellFormed(request), { ...inner, signal: call.signal }),
      );
    } finally {
      this.calls.delete(call);
      context.signal.removeEventListener('abort', abort);
    }
  }

  /** Calls still under way end with a transient error. */
  async close(): Promise<void> {
    this.closed = true;
    for (const call of this.calls) call.abort(shuttingDown());
    const servers = new Set(Object.values(this.primaries).map(({ server }) => server));
    await Promise.all([...servers, this.fallback?.server].map(async (server) => server?.close()));
  }

  private route(request: ModelRequest, context: WorkContext): Promise<JsonObject> {
    const { server, failover } = this.primaries[request.tier];
    const route = { server, model: this.modelOf(request.tier), effort: this.settings.efforts?.[request.tier] };
    return failover?.ask(route, request, context) ?? converse(route, request, context);
  }
}

/** A description cut short by the caller can end in half a surrogate pair. */
function wellFormed(request: ModelRequest): ModelRequest {
  const json = JSON.stringify(request.schema);
  const schema = json.includes('\\u') ? (parseStorable(json) as JsonObject | undefined) : undefined;
  return { ...request, schema: schema ?? request.schema };
}

function shuttingDown(): ProviderError {
  return new ProviderError('transient', 'The model client is shutting down.');
}
