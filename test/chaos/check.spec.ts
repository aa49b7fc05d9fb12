import { check, CHECKS } from '../../bench/chaos/check.js';
import { STEADY_RECEIVER, type TrialRecord } from '../../bench/chaos/record.js';
import { announcementsIn } from '../../bench/chaos/rows.js';

const [ENDS, RESULT, COUNTERS, ORPHANS, STREAMS, ARRIVES, DELAYS, PAYMENTS, BILLS, MISHAPS] = Object.keys(CHECKS);

const frame = (id: string, type: string, data: object) => ({
  id,
  json: JSON.stringify({ type, timestamp: new Date(1_000).toISOString(), data }),
});

/** One run. A worker was killed at 50 s with a call in flight, which another then repeated. */
function soundTrial(): TrialRecord {
  const log = [
    frame('e1', 'findall.candidate.matched', { candidate_id: 'a' }),
    frame('e2', 'findall.candidate.matched', { candidate_id: 'b' }),
    frame('e3', 'findall.status', { status: { status: 'completed' } }),
  ];
  const outcome = () => ({ end: 'completed match_limit_met', matches: ['Alder 10', 'Birch 11'] });
  const announcements = announcementsIn('run', log);
  return {
    undisturbed: { small: outcome() },
    runs: [
      {
        id: 'run',
        tag: 'trial1',
        shape: 'small',
        outcome: outcome(),
        counters: { matched: 2 },
        rows: { matched: 2 },
        billedCalls: 2,
        log,
        subscribers: [[...log], [...log]],
        receiver: STEADY_RECEIVER,
        announcements,
      },
    ],
    orphans: [],
    faults: [{ kind: 'worker killed', target: 'worker 1', start: 50_000, end: 55_000, inFlight: 1 }],
    calls: [
      { tag: 'trial1', work: 'a', worker: 'worker 1', start: 49_500, end: 50_500 },
      { tag: 'trial1', work: 'a', worker: 'worker 2', start: 70_000, end: 71_000 },
      { tag: 'trial1', work: 'b', worker: 'worker 2', start: 1_000, end: 2_000 },
    ],
    arrivals: announcements.map(({ key }) => ({ receiver: STEADY_RECEIVER, key, at: 1_200 })),
    mishaps: [],
    resumes: 0,
  };
}

function brokenBy(edit: (trial: TrialRecord) => unknown): string[] {
  const trial = soundTrial();
  edit(trial);
  return Object.entries(check(trial)).flatMap(([promise, breaches]) => (breaches.length > 0 ? promise : []));
}

type Case = [what: string, edit: (trial: TrialRecord) => unknown];
const fault = (changes: object) => (trial: TrialRecord) => Object.assign(trial.faults[0], changes);
const lostCall = (changes: object) => (trial: TrialRecord) => Object.assign(trial.calls[0], changes);
const outage = (start: number, end: number) => ({ kind: 'Postgres killed', target: 'Postgres', start, end }) as never;

const BREACHES: Record<string, Case[]> = {
  [ENDS]: [['a run is still active', ({ runs }) => (runs[0].outcome = null)]],
  [RESULT]: [
    ['a match is missing', ({ runs }) => runs[0].outcome.matches.pop()],
    ['a match is there twice', ({ runs }) => runs[0].outcome.matches.push('Birch 11')],
    ['a value differs', ({ runs }) => (runs[0].outcome.matches[1] = 'Birch null')],
    ['it failed', ({ runs }) => (runs[0].outcome.end = 'failed error_occurred')],
  ],
  [COUNTERS]: [
    ['a counter is one too high', ({ runs }) => runs[0].counters.matched++],
    ['the rows are gone', ({ runs }) => (runs[0].rows = {})],
  ],
  [ORPHANS]: [['a run has no creator', ({ orphans }) => orphans.push('other')]],
  [STREAMS]: [
    ['an event is skipped', ({ runs }) => runs[0].subscribers[1].splice(1, 1)],
    ['the last is missing', ({ runs }) => runs[0].subscribers[1].pop()],
    ['the last is repeated', ({ runs }) => runs[0].subscribers[1].push(runs[0].log[2])],
    ['they are out of order', ({ runs }) => runs[0].subscribers[0].reverse()],
    ['one has other content', ({ runs }) => (runs[0].subscribers[0][0] = { id: 'e1', json: '{}' })],
    ['the log says a thing twice', ({ runs }) => runs[0].announcements.push(runs[0].announcements[0])],
  ],
  [ARRIVES]: [
    ['one is lost', ({ runs }) => runs[0].announcements.push({ key: 'lost', at: 50_000 })],
    [
      'one went to the wrong receiver',
      ({ runs, arrivals }) => ((runs[0].announcements[0].at = 50_000), (arrivals[0].receiver = 'other')),
    ],
  ],
  [DELAYS]: [
    ['one waited out a stall', ({ arrivals }) => (arrivals[0].at = 16_000)],
    ['a fault came only when it was late', ({ arrivals }) => (arrivals[0].at = 60_000)],
    ['none could be timed', ({ faults }) => faults.push(outage(0, 5_000))],
  ],
  [PAYMENTS]: [
    ['there was no fault', ({ faults }) => faults.pop()],
    ['another worker was killed', fault({ target: 'worker 3' })],
    ['the fault was of an API', fault({ kind: 'API killed', target: 'API 1' })],
    ['the fault was of Redis', fault({ kind: 'Redis flushed', target: 'Redis' })],
    ['the fault was a storm', fault({ kind: 'model gives 500', target: 'model' })],
    ['the answer came long before the kill', lostCall({ start: 38_000, end: 39_000 })],
    ["the call was the restarted worker's", lostCall({ start: 54_000, end: 55_000 })],
    ['the call began after the outage', (trial) => (trial.faults = [outage(40_000, 49_000)])],
    ['one fault is to excuse two repeats', ({ calls }) => calls.push({ ...calls[1], start: 90_000, end: 91_000 })],
  ],
  [BILLS]: [
    ['a stored call is not counted', ({ runs }) => (runs[0].billedCalls = 1)],
    ['more are counted than were made', ({ runs }) => (runs[0].billedCalls = 4)],
  ],
  [MISHAPS]: [['a request got a 500', ({ mishaps }) => mishaps.push('/runs gave 500')]],
};

describe.each(Object.keys(CHECKS))('"%s" fails, and alone,', (promise) => {
  test.each(BREACHES[promise])('when %s', (_, edit) => expect(brokenBy(edit)).toEqual([promise]));
});

test.each<Case>([
  ['a call in flight at a kill is repeated', () => undefined],
  ['its worker was frozen', fault({ kind: 'worker frozen', end: 72_000 })],
  ['Postgres was killed during the call', (trial) => (trial.faults = [outage(50_000, 52_000)])],
  [
    'an answer waited for the database until its worker was killed',
    (trial) => (lostCall({ start: 38_000, end: 39_000 })(trial), trial.faults.push(outage(39_000, 49_000))),
  ],
  ['a webhook arrives again, late', ({ arrivals }) => arrivals.push({ ...arrivals[0], at: 99_000 })],
  [
    "a webhook's sender was killed",
    ({ runs, arrivals }) => ((runs[0].announcements[0].at = 49_900), (arrivals[0].at = 76_000)),
  ],
])('nothing fails when %s', (_, edit) => expect(brokenBy(edit)).toEqual([]));
