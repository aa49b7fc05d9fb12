import { discards, needlessFailures, unseenWaits } from './checks/outages.js';
import { needlessPayments, wrongBills } from './checks/payments.js';
import { orphanRuns, unendedRuns, wrongCounters, wrongResults } from './checks/runs.js';
import { wrongStreams } from './checks/streams.js';
import { delayedWebhooks, lostWebhooks } from './checks/webhooks.js';
import type { TrialRecord } from './record.js';

export const CHECKS = {
  'Every accepted run ends': unendedRuns,
  'Each has the result of an undisturbed run': wrongResults,
  'Its counters equal its rows': wrongCounters,
  'A repeated create makes no second run': orphanRuns,
  'Each subscriber sees each event once, in order': wrongStreams,
  'Each webhook arrives': lostWebhooks,
  'A dead receiver delays no other': delayedWebhooks,
  'Only work in flight at a fault is paid for twice': needlessPayments,
  'Usage counts each stored call, and none that was not made': wrongBills,
  'An outage discards no candidate': discards,
  'In each long outage, a run shows that it is waiting': unseenWaits,
  'A run fails only on a provider that has never answered it': needlessFailures,
  'No request gets a 500, no error is logged and no process ends by itself': ({ mishaps }: TrialRecord) => mishaps,
};

/** By promise, the ways in which the trial broke it. */
export function check(record: TrialRecord): Record<string, string[]> {
  return Object.fromEntries(Object.entries(CHECKS).map(([promise, breaches]) => [promise, breaches(record)]));
}
