import type { CallContext, ProviderError } from '#contract';
import { addressOf, pause, scrub, Throttle, waitAfter } from '#web';
import { ChatCompletions } from './chat-completions/adapter.js';
import { errorFor, imageErrorFor } from './failure.js';
import type { Completed, Protocol, Turn } from './protocol.js';
import type { ServerSettings } from './settings.js';

/**
 * The rounds of successes that earn one more call in flight, after each failure that asks for fewer. A rate limit is
 * a quick refusal, whereas trying an overloaded server too hard wastes all the work that it had begun.
 */
const ROUNDS_TO_GROW: Partial<Record<string, number>> = { rate: 1, busy: 8, timeout: 8 };
/** For a call that times out while others are answered: it was probably waiting in the server's own queue. */
const TRIES_WHEN_QUEUED = 4;

export interface ServerContext extends CallContext {
  /** Asked before each attempt. It gives the error to end with when trying this server has become pointless. */
  reasonToStop?(failures: number): ProviderError | undefined;
}

/** Gets a completion out of one server: takes turns and sits out transient failures. */
export class ModelServer {
  private readonly protocol: Protocol;
  private readonly secrets: string[];
  private readonly throttle: Throttle;
  private readonly thinkers = new Set<string>();
  private answers = 0;

  constructor(private readonly settings: ServerSettings) {
    const address = addressOf(settings);
    this.protocol = new ChatCompletions(address, settings);
    this.secrets = address.secrets;
    this.throttle = new Throttle(settings.concurrency);
  }

  async complete(turn: Turn, context: ServerContext): Promise<Completed> {
    const asked = { names: this.settings.names, model: turn.model, tier: turn.request.tier };
    // The slot is held through each wait, or the next call in line would do what the server has just asked us not to.
    let slot = await this.throttle.acquire(context.signal);
    const answersAtStart = this.answers;
    try {
      for (let failures = 0; ;) {
        stopIfPointless(failures, context);
        const outcome = await this.protocol.complete(turn, context);
        if ('completion' in outcome) {
          this.answers++;
          slot.succeeded();
          if (outcome.completion.thought) this.thinkers.add(turn.model);
          return outcome;
        }
        if (outcome.refusesImages) throw imageErrorFor(outcome.failure, asked);
        const roundsToGrow = ROUNDS_TO_GROW[outcome.failure.cause];
        if (roundsToGrow) slot.limited(roundsToGrow);
        const wasQueued = outcome.failure.cause === 'timeout' && this.answers > answersAtStart;
        const wait = waitAfter(outcome.failure, ++failures, wasQueued ? TRIES_WHEN_QUEUED : undefined);
        if (wait === undefined) throw errorFor(outcome.failure, asked);
        stopIfPointless(failures, context);
        context.onRetry?.(errorFor(outcome.failure, asked), wait);
        await pause(wait, context.signal);
        if (roundsToGrow) slot = await slot.renew(context.signal);
      }
    } finally {
      slot.release();
    }
  }

  /** Whether the model is known to spend part of its output cap on reasoning. */
  thinks(turn: Omit<Turn, 'cap'>): boolean {
    return this.thinkers.has(turn.model) || this.protocol.asksForReasoning(turn);
  }

  scrub(text: string): string {
    return scrub(text, this.secrets);
  }

  close(): Promise<void> {
    return this.protocol.close();
  }
}

function stopIfPointless(failures: number, context: ServerContext): void {
  const reason = context.reasonToStop?.(failures);
  if (reason) throw reason;
}
