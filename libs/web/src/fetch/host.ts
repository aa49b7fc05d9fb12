import type { Incoming } from '../http/exchange.js';
import { requestedWait } from '../http/headers.js';
import { Pacer } from '../http/pacer.js';
import { type Slot, Throttle } from '../http/throttle.js';
import { OutOfTimeError, type TimeBudget } from '../http/waiting.js';
import { FetchFailure } from './fetch-failure.js';

const USUAL_BACK_OFF_MS = 2_000;
const MAX_BACK_OFF_MS = 10 * 60_000;

/** Whose turn it is to ask one host for a page. */
export class Host {
  private readonly throttle: Throttle;
  private readonly pacer = new Pacer();

  constructor(concurrency: number) {
    this.throttle = new Throttle(concurrency);
  }

  /** The caller releases the slot. */
  async enter(crawlDelayMs: number, waiting: TimeBudget): Promise<Slot> {
    this.pacer.gapMs = crawlDelayMs;
    let slot: Slot | undefined;
    try {
      slot = await waiting.spend((signal) => this.throttle.acquire(signal));
      if (await waiting.spend((signal) => this.pacer.turn(Math.max(0, waiting.remainingMs), signal))) return slot;
      throw new FetchFailure(
        'transient',
        'unreachable',
        `The site asked for a pause of ${Math.ceil(this.pacer.heldMs / 1000)} s.`,
      );
    } catch (error) {
      slot?.release();
      throw error instanceof OutOfTimeError
        ? new FetchFailure('transient', 'unreachable', 'Too many pages wait for this site.')
        : error;
    }
  }

  heed(reply: Incoming, slot: Slot): void {
    const backOffMs = backOffFor(reply);
    if (backOffMs !== undefined) {
      slot.limited();
      this.pacer.hold(backOffMs);
    } else if (reply.status < 500) {
      slot.succeeded();
    }
  }
}

/** Undefined unless the reply asks for fewer requests. A bare 503 may be about that one page. */
export function backOffFor({ status, headers }: Incoming): number | undefined {
  if (status !== 429 && status !== 503) return undefined;
  const asked = requestedWait(headers) ?? (status === 429 ? USUAL_BACK_OFF_MS : undefined);
  return asked === undefined ? undefined : Math.min(asked, MAX_BACK_OFF_MS);
}
