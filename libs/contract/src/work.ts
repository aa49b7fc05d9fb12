import type { Generator, Usage, Warning } from './findall.js';
import type { UnreadCause } from './unread.js';

/** Who bills a call. OpenAI's search is both a provider and a model. */
export interface Payee {
  model?: string;
  search?: string;
}

/** A paid service that work cannot do without. */
export type Provider = { kind: 'model'; tier: Generator } | { kind: 'search' };

export type Spending = Partial<Usage> & { cache_write_tokens?: number };

/** Told of each failure after which a call will be tried again. */
export type OnRetry = (error: ProviderError, waitMs: number) => void;

/** Travels with a piece of work down to every outside call, so that each can be stopped and is counted. */
export interface WorkContext {
  signal: AbortSignal;
  /** Awaited just before each request to a provider, which it may refuse. What it returns is told how that ended. */
  permit?(payee: Payee): Promise<((outcome: string) => void) | undefined>;
  spend(spending: Spending, payee?: Payee): void;
  warn(warning: Warning): void;
  /** Told how each visit to a page ended. Null means that it was read. */
  visited?(url: string, cause: UnreadCause | null): void;
  /** Gives the answer that an earlier attempt at the work got to this request, or else makes the call. */
  once?<Answer>(request: object, make: () => Promise<Answer>): Promise<Answer>;
  /** The same for a call to a provider, whose failures it watches. */
  call?<Answer>(provider: Provider, request: object, make: (onRetry: OnRetry) => Promise<Answer>): Promise<Answer>;
}

/**
 * An outside service failed. `reach` says how far the damage goes:
 * - `transient`: an outage or a rate limit, so the same request may work later;
 * - `request`: this request cannot succeed, though others can;
 * - `service`: nothing will work until the operator acts, and the message names the setting.
 */
export class ProviderError extends Error {
  constructor(
    readonly reach: 'transient' | 'request' | 'service',
    message: string,
    /** How long the service asked to be left alone. */
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

/** Whether the error concerns one request alone, which would fail again. */
export function isRefusal(error: unknown): error is ProviderError {
  return error instanceof ProviderError && error.reach === 'request';
}

/** The context of one call to a provider. */
export interface CallContext extends WorkContext {
  onRetry?: OnRetry;
}

/** Makes the call in the way that `context` wants its calls made. */
export function callProvider<Answer>(
  context: WorkContext,
  provider: Provider,
  request: object,
  make: (context: CallContext) => Promise<Answer>,
): Promise<Answer> {
  const start = (onRetry?: OnRetry) =>
    make({
      signal: context.signal,
      permit: async (payee) => context.permit?.(payee),
      spend: (spending, payee) => context.spend(spending, payee),
      warn: (warning) => context.warn(warning),
      onRetry,
    });
  return context.call ? context.call(provider, request, start) : start();
}

/** `Promise.all`, except that it waits for every call before it fails, so that all of them are on the bill. */
export async function allFinished<T>(calls: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(calls);
  return Promise.all(calls);
}
