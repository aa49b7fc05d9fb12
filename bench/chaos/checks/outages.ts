import { isLongOutage, overlap, type RunRecord, type Stop, type TrialRecord } from '../record.js';
import { faultOver } from './payments.js';

/** A run's last try may begin as the provider comes back, and storing its failure may have to wait for Postgres. */
const FAILING_MS = 30_000;

/** Every candidate of a trial can be judged, so only an outage could discard one. */
export function discards({ runs }: TrialRecord): string[] {
  return runs.flatMap(({ id, log }) =>
    log
      .map(({ json }) => JSON.parse(json))
      .filter(({ type }) => type === 'findall.candidate.discarded')
      .map(({ data }) => `${id} discarded ${data.name}: ${data.discard_reason}`),
  );
}

export function unseenWaits({ runs, faults }: TrialRecord): string[] {
  const waits = runs.flatMap((run) => run.waits);
  return faults
    .filter(isLongOutage)
    .filter(
      ({ target, start, end }) => !waits.some(({ provider, at }) => provider === target && start <= at && at <= end),
    )
    .map(
      ({ target, start }) => `No run showed that it waited for the ${target} from ${new Date(start).toISOString()}.`,
    );
}

export function needlessFailures(record: TrialRecord): string[] {
  return record.runs.flatMap((run) =>
    run.stops
      .filter((stop) => stop.end.startsWith('failed') && !isFairFailure(stop, run, record))
      .map(({ at, error }) => `${run.id} (${run.shape}) failed at ${new Date(at).toISOString()}: ${error}`),
  );
}

/** The provider that the run blames was failing, and had given it no answer that it could have stored. */
function isFairFailure({ provider, at }: Stop, { tag }: RunRecord, { faults, calls, searches }: TrialRecord): boolean {
  const failing = { start: at - FAILING_MS, end: at };
  if (!faults.some((fault) => fault.target === provider && overlap(fault, failing))) return false;
  const answers = (provider === 'model' ? calls : searches).filter((one) => one.tag === tag && one.end < at);
  // A search does not say which worker sent it.
  const sendersOf = (answer: object) => ('worker' in answer ? [answer.worker] : faults.map(({ target }) => target));
  return answers.every((answer) =>
    sendersOf(answer).some((worker) => faultOver({ ...answer, worker: String(worker) }, faults)),
  );
}
