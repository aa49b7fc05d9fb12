import { setTimeout as delay } from 'node:timers/promises';
import { endPostgres } from '../../test/support/postgres.js';
import type { Client } from './client.js';
import type { Cluster } from './cluster.js';
import type { Storm } from './model.js';
import type { Fault, FaultKind } from './record.js';
import type { PlannedFault } from './schedule.js';

/** How long a fault waits for its target to have work in hand, so that few are wasted on an idle one. */
const AIM_MS = 6_000;

interface Injection {
  /** The work that the fault would meet now. */
  load(): number;
  /** Breaks the target, waits for `pause`, and mends it. If only new requests are hit, it says how many were. */
  strike(pause: () => Promise<void>): Promise<number | void>;
}

/** Carries out a schedule. A target has one fault at a time, and the schedule waits for it. */
export async function injectFaults(
  plan: PlannedFault[],
  parts: { cluster: Cluster; client: Client; signal: AbortSignal },
  tell: (line: string) => void,
): Promise<Fault[]> {
  const faults: Fault[] = [];
  const busy = new Map<string, Promise<void>>();
  for (const [index, { kind, target, afterMs, forMs }] of plan.entries()) {
    await Promise.all([delay(afterMs), busy.get(target)]);
    if (parts.signal.aborted) break;
    const { load, strike } = injectionsOn(target, parts.cluster, parts.client)[kind];
    for (const until = Date.now() + AIM_MS; load() === 0 && Date.now() < until;) await delay(20);

    const fault = { kind, target, start: Date.now(), end: Infinity, inFlight: load() };
    faults.push(fault);
    tell(`${index + 1}/${plan.length} ${kind} (${target})`);
    const over = strike(() => delay(forMs)).then(
      (met) => void Object.assign(fault, { end: Date.now(), inFlight: met ?? fault.inFlight }),
      (error) => void parts.cluster.mishaps.push(`${target} did not come back from "${kind}": ${error}`),
    );
    busy.set(target, over);
  }
  await Promise.all(busy.values());
  return faults;
}

function injectionsOn(target: string, cluster: Cluster, client: Client): Record<FaultKind, Injection> {
  const { model, postgres, redis } = cluster;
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
  };
}
