import { table } from '../table.js';
import { check } from './check.js';
import { repeatsOf } from './checks/payments.js';
import { clearJourneys, journeysOf } from './checks/webhooks.js';
import { FAULT_KINDS, PROBE, type TrialRecord } from './record.js';
import { SHAPES, WEB_SHAPE } from './shapes.js';

const BREACHES_SHOWN = 5;

export type Report = ReturnType<typeof reportOn>;

export function reportOn(record: TrialRecord, seconds: number) {
  const { runs, faults, calls, arrivals } = record;
  const repeats = repeatsOf(record);
  const delays = clearJourneys(record)
    .map(({ start, end }) => end - start)
    .sort((a, b) => a - b);
  const stoppedAs = (status: string) =>
    runs.filter(({ stops }) => stops.some(({ end }) => end.startsWith(status))).length;
  const breaches = check(record);
  return {
    passed: Object.values(breaches).flat().length === 0,
    breaches,
    faults: FAULT_KINDS.map((kind) => ({
      kind,
      injected: faults.filter((fault) => fault.kind === kind).length,
      withWorkInFlight: faults.filter((fault) => fault.kind === kind && fault.inFlight > 0).length,
      callsPaidTwice: repeats.filter(({ fault }) => fault?.kind === kind).length,
    })),
    figures: {
      Seconds: Math.round(seconds),
      Faults: faults.length,
      'Faults that met work in flight': faults.filter(({ inFlight }) => inFlight > 0).length,
      'Runs and tasks': runs.length,
      'Runs on the web': runs.filter(({ shape }) => shape === WEB_SHAPE).length,
      'Runs with a cap': runs.filter(({ shape }) => SHAPES[shape].capped).length,
      'Given a new budget': stoppedAs('completed'),
      'Seen waiting for a provider': runs.filter(({ waits }) => waits.length > 0).length,
      'Failed and resumed': stoppedAs('failed'),
      Events: runs.reduce((sum, { log }) => sum + log.length, 0),
      'Streams resumed': record.resumes,
      'Webhooks owed': journeysOf(record).length,
      'Webhooks accepted again': arrivals.length - new Set(arrivals.map(({ key }) => key)).size,
      'Webhooks timed beside the dead receiver': delays.length,
      'Their median delay, ms': delays[Math.floor(delays.length / 2)],
      'Their longest delay, ms': delays.at(-1),
      'Searches answered': record.searches.length,
      'Model calls answered': calls.length,
      'Probes among them': calls.filter(({ tag }) => tag === PROBE).length,
      'Model calls paid for twice': repeats.length,
    },
  };
}

export function reportText({ passed, breaches, faults, figures }: Report): string {
  const verdicts = Object.entries(breaches).flatMap(([promise, found]) => [
    found.length === 0 ? `ok      ${promise}` : `FAILED  ${promise} (${found.length})`,
    ...found.slice(0, BREACHES_SHOWN).map((breach) => `          ${breach}`),
  ]);
  return [
    table('Faults', ['Kind', 'Injected', 'Met work in flight', 'Calls paid twice'], faults.map(Object.values)),
    table('Work', ['', ''], Object.entries(figures) as [string, number][]).replace('\n\n', '\n'),
    ['Checks', ...verdicts].join('\n'),
    passed ? 'Passed.' : 'Failed.',
  ].join('\n\n');
}
