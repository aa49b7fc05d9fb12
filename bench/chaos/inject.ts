import { setTimeout as delay } from 'node:timers/promises';
import { endPostgres } from '../../test/support/postgres.js';
import type { Client } from './client.js';
import type { Cluster } from './cluster.js';
import type { Storm } from './model.js';
import { type Fault, type FaultKind, isLongOutage, type Provider, STEADY_RECEIVER } from './record.js';
import type { PlannedFault } from './schedule.js';
import { WEB_SHAPE } from './shapes.js';
import type { Users } from './users.js';

/** How long a fault waits for its target to have work in hand, so that few are wasted on an idle one. */
const AIM_MS = 6_000;
/** A long outage is checked by what it does to a run, so it waits longer for one, and lasts until one shows it. */
const LONG_AIM_MS = 60_000;
const SHOWING_MS = 30_000;

interface Parts {
  cluster: Cluster;
  client: Client;
  users: Users;
  signal: AbortSignal;
}

interface Injection {
  /** The work that the fault would meet now. */
  load(): number;
  /** Breaks the target, waits for `pause`, and mends it. If only new requests are hit, it says how many were. */
  strike(pause: () => Promise<void>): Promise<number | void>;
}

/** Carries out a schedule. A target has one fault at a time, and the schedule waits for it. */
export async function injectFaults(plan: PlannedFault[], parts: Parts, tell: (line: string) => void): Promise<Fault[]> {
  const faults: Fault[] = [];
  const busy = new Map<string, Promise<void>>();
  for (const [index, { kind, target, afterMs, forMs }] of plan.entries()) {
    // With the model down no run gets as far as a search, so one long outage would hide the other.
    const lanes = isLongOutage({ kind }) ? [target, 'long outage'] : [target];
    await Promise.all([delay(afterMs), ...lanes.map((lane) => busy.get(lane))]);
    if (parts.signal.aborted) break;
    const { load, strike } = injectionsOn(target, parts)[kind];
    if (kind === 'long search outage') void parts.users.run(WEB_SHAPE, STEADY_RECEIVER);
    await waitFor(() => load() > 0, isLongOutage({ kind }) ? LONG_AIM_MS : AIM_MS);

    const fault = { kind, target, start: Date.now(), end: Infinity, inFlight: load() };
    faults.push(fault);
    tell(`${index + 1}/${plan.length} ${kind} (${target})`);
    const over = strike(() => delay(forMs)).then(
      (met) => void Object.assign(fault, { end: Date.now(), inFlight: met ?? fault.inFlight }),
      (error) => void parts.cluster.mishaps.push(`${target} did not come back from "${kind}": ${error}`),
    );
    for (const lane of lanes) busy.set(lane, over);
  }
  await Promise.all(busy.values());
  return faults;
}

async function waitFor(condition: () => boolean, mostMs: number): Promise<void> {
  for (const until = Date.now() + mostMs; !condition() && Date.now() < until;) await delay(20);
}

function injectionsOn(target: string, { cluster, client, users }: Parts): Record<FaultKind, Injection> {
  const { model, web, postgres, redis } = cluster;
  const [service, receiver] = [cluster.services[target], cluster.receivers[target]];
  const anyCalls = () => model.openCalls();
  const ownCalls = () => model.openCalls(target);

  const outage = (load: () => number, down: () => unknown, up: () => unknown): Injection => ({
    load,
    async strike(pause) {
      await down();
      await pause();
      await up();
    },
  });
  const kill = (load: () => number) =>
    outage(
      load,
      () => service.kill(),
      () => service.start(),
    );
  const database = (signal: 'SIGINT' | 'SIGKILL') =>
    outage(anyCalls, () => endPostgres(cluster.dataDir, signal), postgres.revive);
  const storm = (kind: Storm): Injection => ({
    load: anyCalls,
    async strike(pause) {
      Object.assign(model, { storm: kind, stormed: 0 });
      await pause();
      model.storm = null;
      return model.stormed;
    },
  });
  const trouble = (kind: 'fail' | 'stall'): Injection => ({
    load: anyCalls,
    async strike(pause) {
      receiver.begin(kind);
      await pause();
      return receiver.recover();
    },
  });
  const searchOutage: Injection = {
    load: model.openHarvests,
    async strike(pause) {
      Object.assign(web, { isDown: true, refused: 0 });
      await pause();
      web.isDown = false;
      return web.refused;
    },
  };
  const untilShown = (provider: Provider, { load, strike }: Injection): Injection => ({
    load,
    strike(pause) {
      const start = Date.now();
      return strike(() => pause().then(() => waitFor(() => users.sawWaiting(provider, start), SHOWING_MS)));
    },
  });

  return {
    'worker frozen': outage(
      ownCalls,
      () => service.signal('SIGSTOP'),
      () => service.signal('SIGCONT'),
    ),
    'worker killed': kill(ownCalls),
    'API killed': kill(() => client.streams[target]),
    'Redis flushed': { load: anyCalls, strike: () => redis!.flush() },
    'Redis restarted': outage(
      anyCalls,
      () => redis!.kill(),
      () => redis!.restart(),
    ),
    'Postgres restarted': database('SIGINT'),
    'Postgres killed': database('SIGKILL'),
    'model gives 429': storm(429),
    'model gives 500': storm(500),
    'model hangs': storm('hang'),
    'receiver fails': trouble('fail'),
    'receiver stalls': trouble('stall'),
    'long search outage': untilShown('search', searchOutage),
    'long model outage': untilShown('model', storm(500)),
  };
}
