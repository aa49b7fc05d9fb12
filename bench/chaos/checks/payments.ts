import { type Call, type Fault, groupBy, overlap, PROBE, type Span, type TrialRecord } from '../record.js';

/**
 * How long after the model's answer its step still counts as in flight, since the result has yet to be stored. That
 * can take seconds on a busy machine. It is less than a claim lasts, after which a dropped result is asked for again.
 */
const STORING_MS = 10_000;

const isOnDatabase = ({ target }: Fault) => target === 'Postgres';

/** When the call's result should have been stored. A lost database puts that off, as can a frozen worker's row lock. */
function storedBy(call: Span, faults: Fault[]): number {
  return faults
    .filter((fault) => isOnDatabase(fault) || fault.kind === 'worker frozen')
    .reduce(
      (by, fault) => (overlap(fault, { start: call.end, end: by }) ? Math.max(by, fault.end + STORING_MS) : by),
      call.end + STORING_MS,
    );
}

/**
 * The fault that may have cost this call its result. Only a fault of the very worker that made the call can, or one of
 * the database. No fault of an API, of Redis, of the model or of a receiver is ever an excuse.
 */
export function faultOver(call: Span & { worker: string }, faults: Fault[]): Fault | undefined {
  const own = faults.filter(({ target }) => target === call.worker);
  const inFlight = { start: call.start, end: storedBy(call, faults) };
  return (
    own.find(({ kind, start }) => {
      // A request can still be on its way as its sender dies. The process that is started next has no excuse.
      return kind === 'worker killed' && overlap({ start, end: start + 500 }, inFlight);
    }) ??
    own.find(({ kind, start, end }) => {
      // A thawed worker goes on with its steps until it learns that it has lost them.
      return kind === 'worker frozen' && overlap({ start, end: end + STORING_MS }, inFlight);
    }) ??
    faults.find((fault) => isOnDatabase(fault) && overlap(fault, { ...call, end: call.end + STORING_MS }))
  );
}

/** Every payment beyond the first for one piece of work, each with a call of its own that a fault overlapped, if any. */
export function repeatsOf({ calls, faults }: TrialRecord): { call: Call; fault: Fault | undefined }[] {
  return [...groupBy(calls, ({ work }) => work).values()]
    .filter((same) => same.length > 1 && same[0].tag !== PROBE)
    .flatMap((same) => {
      const tied = same.toSorted((a, b) => a.start - b.start).map((call) => ({ call, fault: faultOver(call, faults) }));
      // One call was needed: the last that no fault touched, or else the last.
      const needed = tied.findLast(({ fault }) => !fault) ?? tied.at(-1);
      return tied.filter((one) => one !== needed);
    });
}

export function needlessPayments(record: TrialRecord): string[] {
  return repeatsOf(record)
    .filter(({ fault }) => !fault)
    .map(({ call }) => {
      const at = new Date(call.end).toISOString();
      return `${call.worker} had an answer for ${call.tag} at ${at}, clear of faults, and it was paid for again.`;
    });
}

/**
 * A killed worker takes the count of its last calls with it, so a bill may lack repeats, but nothing else. A probe
 * does not name its run, so each may be on any one bill.
 */
export function wrongBills({ runs, calls }: TrialRecord): string[] {
  const byTag = groupBy(calls, ({ tag }) => tag);
  let probes = byTag.get(PROBE)?.length ?? 0;
  return runs.flatMap(({ id, tag, outcome, billedCalls }) => {
    const answered = byTag.get(tag) ?? [];
    const distinct = new Set(answered.map(({ work }) => work)).size;
    const extra = Math.max(0, billedCalls - answered.length);
    const isRight = billedCalls >= distinct && extra <= probes;
    probes -= Math.min(extra, probes);
    if (!outcome || isRight) return [];
    return `${id} is billed for ${billedCalls} calls, but ${answered.length} were answered, ${distinct} of them distinct.`;
  });
}
