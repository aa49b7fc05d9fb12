import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { Random } from '../../test/stand-ins/loopback-web/random.js';
import { query } from '../../test/support/database.js';
import { MAKERS } from '../../test/support/makers.js';
import { Closing } from '../closing.js';
import { Client } from './client.js';
import { type Cluster, startCluster } from './cluster.js';
import { injectFaults } from './inject.js';
import type { Options } from './options.js';
import { DEAD_RECEIVER, isLongOutage, type Outcome, STEADY_RECEIVER, type TrialRecord } from './record.js';
import { withRows } from './rows.js';
import { FLAKY_RECEIVERS, planFaults } from './schedule.js';
import { SHAPES } from './shapes.js';
import { afterNewBudget, Users } from './users.js';

const RUNS_AT_ONCE = 8;
const THINKING_MS: [number, number] = [300, 1_500];

/** How long the runs before the first fault may take, and how long those after the last may, with their webhooks. */
const PATIENCE_MS = 180_000;
/** The most that one fault may add to its gap, on average, before the trial is cut short. */
const SLACK_MS = 15_000;

/** The longest that a trial can take, starting and stopping aside. */
export function timeLimitMs(options: Options): number {
  const outagesMs = planOf(options)
    .filter(isLongOutage)
    .reduce((sum, { forMs }) => sum + forMs, 0);
  return 2 * PATIENCE_MS + options.faults * (2 * options.gapMs + SLACK_MS) + outagesMs;
}

export function runTrial(options: Options, tell: (line: string) => void): Promise<TrialRecord> {
  return Closing.after(async (closing) => {
    const time = new AbortController();
    setMaxListeners(0, time.signal);
    const allow = (ms: number) => setTimeout(() => time.abort(), ms).unref();
    const cluster = await startCluster(options, closing);
    let isInterrupted = false;
    closing.add(() => ((isInterrupted = true), time.abort()));
    // Postgres must not be stopped under a query, whose connection would end this process before it had tidied up.
    const read = <T>(work: () => Promise<T>): Promise<T> => {
      if (isInterrupted) throw new Error('The trial was interrupted.');
      const reading = work();
      closing.add(() => reading.catch(() => undefined));
      return reading;
    };
    const client = new Client(cluster, new Random('client', options.seed), time.signal);
    const users = new Users(cluster, client);

    tell('Running undisturbed');
    const warmUp = allow(PATIENCE_MS);
    await client.json('/v1beta/collections/makers/documents', { documents: MAKERS });
    const undisturbed = await runUndisturbed(cluster, users);
    clearTimeout(warmUp);

    allow(timeLimitMs(options) - PATIENCE_MS);
    cluster.model.latencyMs = THINKING_MS;
    const schedule = new AbortController();
    const load = keepBusy(users, options.seed, AbortSignal.any([schedule.signal, time.signal]));
    const faults = await injectFaults(planOf(options), { cluster, client, users, signal: time.signal }, tell);
    if (time.signal.aborted) cluster.mishaps.push('Time ran out before the last fault.');
    schedule.abort();

    tell('Waiting for the last runs and webhooks');
    allow(PATIENCE_MS);
    cluster.model.latencyMs = [0, 0];
    cluster.receivers[DEAD_RECEIVER].recover();
    await load;
    await users.idle();
    const { url } = cluster.postgres;
    const owed = () => query(url, `SELECT FROM deliveries WHERE status = 'pending' LIMIT 1`);
    while (!time.signal.aborted && (await read(owed)).length > 0) await delay(250);
    await cluster.stopServices();

    const {
      model: { calls },
      web: { searches },
      arrivals,
      mishaps,
    } = cluster;
    const stored = await read(() => withRows(url, users.seen));
    return { ...stored, undisturbed, faults, calls, searches, arrivals, mishaps, resumes: client.resumes };
  });
}

function planOf({ faults, queue, ...options }: Options) {
  const plan = planFaults(2 * faults, options);
  return plan.filter(({ target }) => queue === 'redis' || target !== 'Redis').slice(0, faults);
}

/**
 * Learns each shape's right result. These runs also leave the dead receiver with a backlog of hundreds, and the one
 * after them shows, with no fault to blame, whether that delays another receiver.
 */
async function runUndisturbed(cluster: Cluster, users: Users): Promise<TrialRecord['undisturbed']> {
  cluster.receivers[DEAD_RECEIVER].begin('stall');
  const shapes = Object.keys(SHAPES);
  const runs = await Promise.all(shapes.map((shape) => users.run(shape, DEAD_RECEIVER)));
  await users.run(shapes[0], STEADY_RECEIVER);
  // Long enough for the check of delays to have an answer before a fault could excuse one.
  const isHeard = () => cluster.arrivals.some(({ key }) => key.endsWith('findall.run.completed'));
  for (const until = Date.now() + 20_000; !isHeard() && Date.now() < until;) await delay(50);

  const outcomes: Record<string, Outcome> = {};
  for (const [index, shape] of shapes.entries()) {
    const outcome = runs[index]?.outcome;
    if (!outcome?.end.startsWith('completed') || outcome.matches.length === 0)
      throw new Error(`With no fault at all, "${shape}" gave ${JSON.stringify(outcome)}. ${cluster.mishaps[0] ?? ''}`);
    // A cap must not change the result, so a capped run is held to that of the run without one.
    const { capped } = SHAPES[shape];
    const { end, matches } = capped ? outcomes[capped.like] : outcome;
    outcomes[shape] = { end: capped?.runsOut ? afterNewBudget(end) : end, matches };
  }
  return outcomes;
}

/** Starts a run whenever one ends, and besides every few seconds, since runs that wait for a lost claim keep no one busy. */
async function keepBusy(users: Users, seed: number, until: AbortSignal): Promise<void> {
  const random = new Random('runs', seed);
  const receivers = [STEADY_RECEIVER, ...FLAKY_RECEIVERS];
  for (let lastAt = 0; !until.aborted; await delay(100)) {
    const isLull = Date.now() - lastAt > 1_500 && users.active < 3 * RUNS_AT_ONCE;
    if (users.isPaused || (users.active >= RUNS_AT_ONCE && !isLull)) continue;
    lastAt = Date.now();
    void users.run(random.pick(Object.keys(SHAPES)), random.pick(receivers));
  }
}
