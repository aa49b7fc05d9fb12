import { groupBy, type TrialRecord } from '../record.js';

/** Holds each subscriber's frames to the stored log, and the log to saying nothing twice. */
export function wrongStreams({ runs }: TrialRecord): string[] {
  return runs.flatMap(({ id, log, subscribers, announcements }) => [
    ...[...groupBy(announcements, ({ news }) => news)]
      .filter(([, events]) => events.length > 1)
      .map(([news, events]) => `The log of ${id} has ${events.length} events for ${news}.`),
    ...subscribers.flatMap((seen) => {
      for (let at = 0; at < Math.max(seen.length, log.length); at++) {
        if (seen[at]?.id === log[at]?.id && seen[at].json === log[at].json) continue;
        const [got, wanted] = [seen[at]?.id ?? 'nothing', log[at]?.id ?? 'nothing'];
        return `A subscriber of ${id} differs from the log at event ${at + 1}: ${got} for ${wanted}.`;
      }
      return [];
    }),
  ]);
}
