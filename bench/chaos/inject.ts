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
/** How long a web run may take to reach its second search, with other faults still in force. */
const WEB_RUN_MS = 120_000;
/** How much longer a long outage goes on if no run has yet shown that it is waiting. */
const SHOWING_MS = 30_000;

const NEWCOMERS: Record<Provider, string[]> = { model: ['first five', 'task'], search: [WEB_SHAPE] };

interface Parts {
  cluster: Cluster;
  client: Client;
  users: Users;
  signal: AbortSignal;
}

interface Injection {
  /** Brings work to the target, where waiting for some would not do. */
  aim?(): Promise<void>;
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
    const { aim, load, strike } = injectionsOn(target, parts)[kind];
    await (aim ? aim() : waitFor(() => load() > 0, AIM_MS));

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
    // Each of a web run's steps waits behind the other runs' in the queue, so among them it takes minutes to get here.
    async aim() {
      Object.assign(web, { state: 'failing', refused: 0 });
      users.isPaused = true;
      void users.run(WEB_SHAPE, STEADY_RECEIVER);
      await waitFor(() => web.state === 'down', WEB_RUN_MS);
      users.isPaused = false;
    },
    load: () => web.refused,
    async strike(pause) {
      web.state = 'down';
      await pause();
      web.state = 'up';
      return web.refused;
    },
  };
  const longOutage = (provider: Provider, { strike, ...rest }: Injection): Injection => ({
    ...rest,
    strike(pause) {
      const start = Date.now();
      return strike(async () => {
        // The provider has never answered these, so they fail if the outage outlasts their retries.
        for (const shape of NEWCOMERS[provider]) void users.run(shape, STEADY_RECEIVER);
        await pause();
        await waitFor(() => users.sawWaiting(provider, start), SHOWING_MS);
      });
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
    'long search outage': longOutage('search', searchOutage),
    'long model outage': longOutage('model', storm(500)),
  };
}
