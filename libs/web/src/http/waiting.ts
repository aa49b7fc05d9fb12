import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

export class OutOfTimeError extends Error {}

/** Time that runs down only while work is charged to it. */
export class TimeBudget {
  /** Any of `stoppers` ends the work early, with its own reason. */
  constructor(
    private leftMs: number,
    private readonly stoppers: AbortSignal[],
  ) {
    // One signal may well have hundreds of requests hanging on it.
    setMaxListeners(0, ...stoppers);
  }

  get remainingMs(): number {
    return this.leftMs;
  }

  /** The signal given to `work` aborts with an `OutOfTimeError` when the time is used up. */
  async spend<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    for (const stopper of this.stoppers) stopper.throwIfAborted();
    const controller = new AbortController();
    const stop = () => controller.abort(this.stoppers.find(({ aborted }) => aborted)?.reason);
    const timer = setTimeout(() => controller.abort(new OutOfTimeError()), Math.max(0, this.leftMs));
    for (const stopper of this.stoppers) stopper.addEventListener('abort', stop);
    const start = performance.now();
    try {
      return await work(controller.signal);
    } catch (error) {
      controller.signal.throwIfAborted();
      throw error;
    } finally {
      this.leftMs -= performance.now() - start;
      clearTimeout(timer);
      for (const stopper of this.stoppers) stopper.removeEventListener('abort', stop);
    }
  }
}

/** Rejects with the signal's own reason, where Node's timer would wrap it. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => signal.throwIfAborted());
}

/** Stops waiting for `promise` when `signal` aborts. The work behind it goes on. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const leave = () => reject(signal.reason as Error);
    if (signal.aborted) leave();
    signal.addEventListener('abort', leave, { once: true });
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', leave));
  });
}
