import type { ProviderError, Usage, WorkContext } from '#contract';
import {
  type Address,
  addressOf,
  type Complaint,
  complaintOf,
  diagnose,
  type Failure,
  pause,
  scrub,
  Throttle,
  waitAfter,
} from '#web';
import { chatBody, type Turn } from './chat-body.js';
import { type Completion, completionOf } from './completion.js';
import type { Connection } from './connection.js';
import { adapt, type Adaptation, type Dialect, firstDialect } from './dialect.js';
import { type Asked, errorFor, imageErrorFor, refusesImages } from './failure.js';
import type { ServerSettings } from './settings.js';
import { usageOf } from './tokens.js';

export interface CallContext extends WorkContext {
  /** Asked before each attempt. It gives the error to end with when trying this server has become pointless. */
  reasonToStop?(failures: number): ProviderError | undefined;
}

export interface Completed {
  completion: Completion;
  usage: Partial<Usage>;
}

type Outcome = Completed | { failure: Failure; complaint?: Complaint };

/** Gets a completion out of one server: takes turns, learns its dialect and sits out passing failures. */
export class ModelServer {
  private readonly address: Address;
  private connection: Promise<Connection> | undefined;
  private readonly throttle: Throttle;
  private readonly dialects = new Map<string, Dialect>();
  private readonly thinkers = new Set<string>();

  constructor(private readonly settings: ServerSettings) {
    this.address = addressOf(settings);
    this.throttle = new Throttle(settings.concurrency);
  }

  async complete(turn: Turn, context: CallContext): Promise<Completed> {
    // The slot is held through each wait, or the next call in line would do what the server has just asked us not to.
    let slot = await this.throttle.acquire(context.signal);
    try {
      for (let failures = 0; ;) {
        this.stopIfPointless(failures, context);
        const outcome = await this.negotiate(turn, context);
        if ('completion' in outcome) {
          slot.succeeded();
          return outcome;
        }
        const isLimited = outcome.failure.cause === 'rate';
        if (isLimited) slot.limited();
        const wait = waitAfter(outcome.failure, ++failures);
        if (wait === undefined) throw errorFor(outcome.failure, this.asked(turn));
        this.stopIfPointless(failures, context);
        await pause(wait, context.signal);
        if (isLimited) slot = await slot.renew(context.signal);
      }
    } finally {
      slot.release();
    }
  }

  /** Whether the model is known to spend part of its output cap on reasoning. */
  thinks(model: string): boolean {
    return this.thinkers.has(model) || this.dialectOf(model).extras.includes('reasoning_effort');
  }

  scrub(text: string): string {
    return scrub(text, this.address.secrets);
  }

  async close(): Promise<void> {
    await (await this.connection)?.close();
  }

  /** The SDK is slow to load, so a process does without it until its first call. */
  private connect(): Promise<Connection> {
    this.connection ??= import('./connection.js').then(
      ({ Connection }) => new Connection(this.address, this.settings.timeoutMs),
    );
    return this.connection;
  }

  /**
   * A changed dialect stays this call's own until the server accepts it. So calls that meet the same refusal at once
   * each take one step, and a request that fails for some other reason teaches nothing false.
   */
  private async negotiate(turn: Turn, context: WorkContext): Promise<Outcome> {
    for (let trial: Adaptation | undefined; ;) {
      const dialect = trial?.dialect ?? this.dialectOf(turn.model);
      const ended = await context.permit?.({ model: turn.model });
      const outcome = await this.attempt(turn, dialect, context);
      ended?.('completion' in outcome ? 'ok' : outcome.failure.cause);
      if ('completion' in outcome) {
        if (trial && !trial.onlyThisCall) this.dialects.set(turn.model, dialect);
        if (outcome.completion.thought) this.thinkers.add(turn.model);
        return outcome;
      }
      const { failure, complaint } = outcome;
      if (turn.request.images?.length && complaint && refusesImages(failure, complaint)) {
        throw imageErrorFor(failure, this.asked(turn));
      }
      // Some local servers answer 500 to a parameter they lack.
      const isRefusal = failure.cause === 'request' || /not (supported|implemented)|unsupported/i.test(failure.detail);
      const next = complaint && isRefusal && adapt(dialect, complaint, Math.min(turn.cap, dialect.maxCap));
      if (!next) return outcome;
      trial = { dialect: next.dialect, onlyThisCall: next.onlyThisCall ?? trial?.onlyThisCall };
    }
  }

  private async attempt(turn: Turn, dialect: Dialect, context: WorkContext): Promise<Outcome> {
    const body = chatBody(turn, dialect);
    const exchange = await (await this.connect()).send(body, context.signal);
    if (exchange.kind === 'unreachable') return { failure: { cause: 'unreachable', detail: exchange.cause } };
    if (exchange.kind === 'timeout') {
      return { failure: { cause: 'timeout', detail: `no complete reply in ${this.settings.timeoutMs / 1000} s` } };
    }
    const usage = usageOf(body, exchange.body);
    if (usage) context.spend(usage, { model: turn.model });

    const complaint = complaintOf(exchange);
    if (complaint) {
      const detail = [complaint.status, this.scrub(complaint.message || complaint.codes)].filter(Boolean).join(': ');
      return { complaint, failure: { cause: diagnose(complaint), detail, retryAfterMs: complaint.retryAfterMs } };
    }
    const completion = completionOf(exchange.body);
    if (completion) return { completion, usage: usage ?? {} };
    const isWebPage = exchange.headers.get('content-type')?.includes('html');
    return { failure: { cause: isWebPage ? 'address' : 'outage', detail: 'its reply is not a chat completion' } };
  }

  private dialectOf(model: string): Dialect {
    return this.dialects.get(model) ?? firstDialect(model, this.address.isOpenAi);
  }

  private stopIfPointless(failures: number, context: CallContext): void {
    const reason = context.reasonToStop?.(failures);
    if (reason) throw reason;
  }

  private asked({ model, request }: Turn): Asked {
    return { names: this.settings.names, model, tier: request.tier };
  }
}
