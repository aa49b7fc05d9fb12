import { check, CHECKS } from '../../bench/chaos/check.js';
import {
  type Frame,
  PROBE,
  type Provider,
  type Search,
  STEADY_RECEIVER,
  type Stop,
  type TrialRecord,
  type Wait,
} from '../../bench/chaos/record.js';
import { announcementsIn } from '../../bench/chaos/rows.js';
import { afterNewBudget } from '../../bench/chaos/users.js';

const [ENDS, RESULT, COUNTERS, ORPHANS, STREAMS, ARRIVES, DELAYS, PAYMENTS, BILLS, DISCARDS, WAITS, FAILURES, MISHAPS] =
  Object.keys(CHECKS);

const frame = (id: string, type: string, data: object) => ({
  id,
  json: JSON.stringify({ type, timestamp: new Date(1_000).toISOString(), data }),
});

/** One run. A worker was killed at 50 s with a call in flight, which another then repeated. */
function soundTrial(): TrialRecord {
  const log = [
    frame('e1', 'findall.candidate.matched', { candidate_id: 'a' }),
    frame('e2', 'findall.candidate.matched', { candidate_id: 'b' }),
    frame('e3', 'findall.status', { status: { status: 'completed', is_active: false } }),
  ];
  const outcome = () => ({ end: 'completed match_limit_met', matches: ['Alder 10', 'Birch 11'] });
  const announcements = announcementsIn('run', log, 0);
  return {
    undisturbed: { small: outcome() },
    runs: [
      {
        id: 'run',
        tag: 'trial1',
        shape: 'small',
        outcome: outcome(),
        stops: [],
        waits: [],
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
    searches: [],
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
const probe = { tag: PROBE, work: 'probe', worker: 'worker 2', start: 3_000, end: 4_000 };
const status = (id: string, name: string) =>
  frame(id, 'findall.status', { status: { status: name, is_active: name === 'running' } });

/** Adds events that every subscriber saw and the receiver got. */
function logged({ runs: [run], arrivals }: TrialRecord, restarts: number, ...frames: Frame[]) {
  for (const seen of [run.log, ...run.subscribers]) seen.push(...frames);
  run.announcements = announcementsIn(run.id, run.log, restarts);
  arrivals.push(...run.announcements.map(({ key }) => ({ receiver: STEADY_RECEIVER, key, at: 1_200 })));
}

/** The provider is down from 100 s to 150 s. */
function longOutage({ faults, runs }: TrialRecord, target: Provider, ...waits: Wait[]) {
  faults.push({ kind: `long ${target} outage`, target, start: 100_000, end: 150_000, inFlight: 1 });
  runs[0].waits.push(...waits);
}

/** The run waits in a long outage, and then fails. */
const failure =
  (target: Provider, changes: Partial<Stop> = {}, ...searches: Search[]) =>
  (trial: TrialRecord) => {
    longOutage(trial, target, { provider: target, at: 110_000 });
    trial.runs[0].stops.push({
      end: 'failed error_occurred',
      at: 140_000,
      error: 'Down.',
      provider: target,
      ...changes,
    });
    trial.searches.push(...searches);
  };

const BREACHES: Record<string, Case[]> = {
  [ENDS]: [['a run is still active', ({ runs }) => (runs[0].outcome = null)]],
  [RESULT]: [
    ['a match is missing', ({ runs }) => runs[0].outcome.matches.pop()],
    ['a match is there twice', ({ runs }) => runs[0].outcome.matches.push('Birch 11')],
    ['a value differs', ({ runs }) => (runs[0].outcome.matches[1] = 'Birch null')],
    ['it ran out of funds', ({ runs }) => (runs[0].outcome.end = afterNewBudget(runs[0].outcome.end))],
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
    ['it ends again unasked', (trial) => logged(trial, 0, status('e4', 'running'), status('e5', 'completed'))],
  ],
  [ARRIVES]: [
    ['one is lost', ({ runs }) => runs[0].announcements.push({ key: 'lost', news: 'lost', at: 50_000 })],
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
    ['one probe is to excuse two calls', ({ runs, calls }) => (calls.push(probe), (runs[0].billedCalls = 5))],
    [
      'one probe is on two bills',
      ({ runs, calls }) => (calls.push(probe), (runs[0].billedCalls = 4), runs.push({ ...runs[0], id: 'other' })),
    ],
  ],
  [DISCARDS]: [
    ['one is', (trial) => logged(trial, 0, frame('e4', 'findall.candidate.discarded', { candidate_id: 'c' }))],
  ],
  [WAITS]: [
    ['none waited for the model', (trial) => longOutage(trial, 'model')],
    ['one waited for the other provider', (trial) => longOutage(trial, 'search', { provider: 'model', at: 110_000 })],
    ['one waited only before it', (trial) => longOutage(trial, 'model', { provider: 'model', at: 90_000 })],
    ['one waited only after it', (trial) => longOutage(trial, 'model', { provider: 'model', at: 160_000 })],
  ],
  [FAILURES]: [
    ['the model had answered it', failure('model')],
    ['search had answered it', failure('search', {}, { tag: 'trial1', start: 3_000, end: 4_000 })],
    ['the outage came later', failure('search', { at: 90_000 })],
    ['the outage was long over', failure('search', { at: 190_000 })],
    ['it blames no provider', failure('search', { provider: null })],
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
  ['a probe is repeated and billed', ({ runs, calls }) => (calls.push(probe, probe), (runs[0].billedCalls = 5))],
  ['a run ends again once restarted', (trial) => logged(trial, 1, status('e4', 'running'), status('e5', 'completed'))],
  ['search had answered only other runs', failure('search', {}, { tag: 'trial2', start: 3_000, end: 4_000 })],
  [
    "a failed run's one search went with a killed worker",
    failure('search', {}, { tag: 'trial1', start: 49_000, end: 49_500 }),
  ],
  [
    "a failed run's one answer went with a killed worker",
    (trial) => (
      failure('model')(trial),
      trial.calls.slice(1).forEach((call) => ((call.start += 150_000), (call.end += 150_000)))
    ),
  ],
  ['a webhook arrives again, late', ({ arrivals }) => arrivals.push({ ...arrivals[0], at: 99_000 })],
  [
    "a webhook's sender was killed",
    ({ runs, arrivals }) => ((runs[0].announcements[0].at = 49_900), (arrivals[0].at = 76_000)),
  ],
])('nothing fails when %s', (_, edit) => expect(brokenBy(edit)).toEqual([]));
