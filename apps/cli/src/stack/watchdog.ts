import { setTimeout as delay } from 'node:timers/promises';
import type { Log } from '#platform';

const INTERVAL_MS = 1_000;

/** Starts the embedded Postgres again whenever it has died, until the returned function is called. */
export function watchOver(postgres: { revive(): Promise<boolean> }, log: Log): () => void {
  const stop = new AbortController();
  void (async () => {
    while (await delay(INTERVAL_MS, true, { signal: stop.signal }).catch(() => false)) {
      try {
        if (await postgres.revive()) log.warn('Started the embedded Postgres again', 'It had stopped.');
      } catch (error) {
        log.error('The embedded Postgres has stopped and could not be started again', error);
      }
    }
  })();
  return () => stop.abort();
}
