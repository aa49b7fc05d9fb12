import { type CallContext, type Payee, ProviderError, type WorkContext } from '#contract';
import { errorCodeOf } from '../http/error-code.js';
import { Pacer } from '../http/pacer.js';
import { OutOfTimeError, pause, TimeBudget } from '../http/waiting.js';
import { MAX_WAIT_MS, waitAfter } from '../service/backoff.js';
import { type HttpReply, ReplyTooLargeError } from '../service/reply.js';
import { type Outcome, outcomeOf, usageOf } from './outcome.js';
import type { Call, Provider, SearchFailure } from './provider.js';
import { resultsOf } from './results.js';
import { SearchConnection } from './search-connection.js';
import { searchError, type SearchNames } from './search-error.js';
import {
  SEARCH_SETTING,
  type SearchPage,
  type SearchProviderId,
  type SearchRequest,
  type SearchSettings,
  type WebSearch,
} from './web-search.js';

/** For all of one search's waiting: in line, and between tries. */
const WAITING_MS = 120_000;
/** One wild Retry-After must not end searching until the next restart. */
const MAX_HOLD_MS = 5 * 60_000;
/** Requests sent exactly at the limit arrive unevenly, and some would be refused. */
const RATE_MARGIN = 0.9;

/** Gets a page of results out of one provider: keeps to its pace, sits out transient failures and counts the cost. */
export class SearchClient implements WebSearch {
  readonly pages: number;
  private readonly id: SearchProviderId;
  private readonly payee: Payee;
  private readonly names: SearchNames;
  private readonly connection: SearchConnection;
  private readonly pacer: Pacer;
  private readonly closing = new AbortController();

  constructor(
    private readonly provider: Provider,
    private readonly settings: SearchSettings,
  ) {
    this.pages = provider.pages;
    this.id = settings.provider;
    this.payee = { search: this.id, model: settings.provider === 'openai' ? settings.model : undefined };
    this.names = {
      provider: provider.name,
      baseUrl: settings.baseUrlSetting ?? 'MUSTER_SEARCH_BASE_URL',
      apiKey: SEARCH_SETTING[this.id],
    };
    this.connection = new SearchConnection(provider, settings, this.names);
    this.pacer = new Pacer(1000 / (settings.perSecond ?? provider.perSecond));
  }

  async search(request: SearchRequest, context: CallContext): Promise<SearchPage> {
    context.signal.throwIfAborted();
    const call = this.provider.callFor(request);
    const waiting = new TimeBudget(WAITING_MS, [context.signal, this.closing.signal]);

    for (let failures = 0, wait: number | undefined = 0; ;) {
      await this.takeTurn(wait, waiting);
      const outcome = await this.attempt(call, context);
      if ('hits' in outcome) {
        const more = outcome.more && request.page + 1 < this.pages;
        return { results: resultsOf(outcome.hits, request.policy, this.id), more };
      }
      wait = waitAfter(outcome, ++failures);
      // A rate limit is on the key, so every other search has to wait as well.
      if (outcome.cause === 'rate') this.pacer.hold(Math.min(outcome.retryAfterMs ?? wait ?? 0, MAX_HOLD_MS));
      if (wait === undefined) throw this.errorFor(outcome);
      context.onRetry?.(this.errorFor(outcome), wait);
      if (outcome.control && failures === 1) {
        await this.takeTurn(0, waiting);
        await this.attempt(outcome.control, context);
      }
    }
  }

  async close(): Promise<void> {
    this.closing.abort(new ProviderError('transient', 'Muster is shutting down.'));
    await this.connection.close();
  }

  private async takeTurn(afterMs: number, waiting: TimeBudget): Promise<void> {
    try {
      if (afterMs > 0) await waiting.spend((signal) => pause(afterMs, signal));
      if (await waiting.spend((signal) => this.pacer.turn(MAX_WAIT_MS, signal))) return;
    } catch (error) {
      if (!(error instanceof OutOfTimeError)) throw error;
      throw new ProviderError('transient', `Too many searches wait for ${this.provider.name}.`);
    }
    throw this.errorFor({ cause: 'rate', detail: 'it asked for a pause', retryAfterMs: this.pacer.heldMs });
  }

  private async attempt(call: Call, context: WorkContext): Promise<Outcome> {
    const ended = await context.permit?.(this.payee);
    const outcome = await this.ask(call, context);
    ended?.('hits' in outcome ? 'ok' : outcome.cause);
    return outcome;
  }

  private async ask(call: Call, context: WorkContext): Promise<Outcome> {
    const reply = await this.send(call, context.signal);
    if ('cause' in reply) return reply;

    const allowed = this.provider.allowedRate?.(reply.headers);
    if (allowed) this.pacer.gapMs = 1000 / Math.min(allowed * RATE_MARGIN, this.settings.perSecond ?? Infinity);
    const outcome = outcomeOf(this.provider, reply);
    const usage = usageOf(this.provider, reply, outcome);
    if (usage) context.spend(usage, this.payee);
    return outcome;
  }

  private async send(call: Call, signal: AbortSignal): Promise<HttpReply | SearchFailure> {
    const timeoutMs = this.settings.timeoutMs ?? this.provider.timeoutMs;
    const stoppers = [signal, this.closing.signal];
    try {
      return await new TimeBudget(timeoutMs, stoppers).spend((deadline) => this.connection.send(call, deadline));
    } catch (error) {
      for (const stopper of stoppers) stopper.throwIfAborted();
      if (error instanceof ReplyTooLargeError) return { cause: 'outage', detail: error.message };
      if (error instanceof OutOfTimeError) return { cause: 'timeout', detail: `no reply in ${timeoutMs / 1000} s` };
      return { cause: 'unreachable', detail: errorCodeOf(error) };
    }
  }

  private errorFor(failure: SearchFailure): ProviderError {
    return searchError({ ...failure, detail: this.connection.scrub(failure.detail) }, this.names);
  }
}
