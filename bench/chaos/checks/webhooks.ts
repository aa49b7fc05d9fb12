import { type FaultKind, groupBy, overlap, type Span, STEADY_RECEIVER, type TrialRecord } from '../record.js';

/** A delivery that has to wait for a stalled one waits until that is given up, which takes 15 s. */
const DELAY_MS = 14_000;

/** These can hold a delivery up by themselves: its sender is gone, or cannot read it. */
const HOLD_UPS: FaultKind[] = ['worker killed', 'worker frozen', 'Postgres restarted', 'Postgres killed'];

/** Each webhook owed, from its event to its first arrival. One that never arrived ends at Infinity. */
export function journeysOf({ runs, arrivals }: TrialRecord): (Span & { key: string; receiver: string })[] {
  const arrived = groupBy(arrivals, ({ receiver, key }) => `${receiver} ${key}`);
  return runs.flatMap(({ receiver, announcements }) =>
    announcements.map(({ key, at }) => {
      const times = arrived.get(`${receiver} ${key}`)?.map((arrival) => arrival.at) ?? [];
      return { key, receiver, start: at, end: Math.min(...times) };
    }),
  );
}

export function lostWebhooks(record: TrialRecord): string[] {
  return journeysOf(record)
    .filter(({ end }) => end === Infinity)
    .map(({ key, receiver }) => `${key} never reached the ${receiver}.`);
}

/** The steady receiver's deliveries that only the other receivers could have delayed. */
export function clearJourneys(record: TrialRecord) {
  const holdUps = record.faults.filter(({ kind }) => HOLD_UPS.includes(kind));
  return journeysOf(record).filter(({ receiver, start, end }) => {
    // A fault that comes once the delivery is already late is no excuse.
    const inTime = { start, end: Math.min(end, start + DELAY_MS) };
    return receiver === STEADY_RECEIVER && !holdUps.some((fault) => overlap(fault, inTime));
  });
}

export function delayedWebhooks(record: TrialRecord): string[] {
  const clear = clearJourneys(record);
  if (clear.length === 0) return [`No delivery to the ${STEADY_RECEIVER} was clear of faults, so nothing was shown.`];
  return clear
    .filter(({ start, end }) => end - start > DELAY_MS)
    .map(({ key, start, end }) => `${key} took ${end - start} ms to reach the ${STEADY_RECEIVER}.`);
}
