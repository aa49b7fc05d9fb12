import { Random } from '../../test/stand-ins/loopback-web/random.js';
import type { Options } from './options.js';
import { BRIEF_FAULTS, type FaultKind } from './record.js';

export const WORKERS = ['worker 1', 'worker 2', 'worker 3'];
export const APIS = ['API 1', 'API 2'];
export const FLAKY_RECEIVERS = ['flaky receiver 1', 'flaky receiver 2'];

export interface PlannedFault {
  kind: FaultKind;
  target: string;
  /** The wait before it. Faults on different targets overlap. */
  afterMs: number;
  /** How long until its target is started or let go again. */
  forMs: number;
}

type Plan = { targets: string[]; forMs: [number, number] };

const BRIEF_PLANS: Record<(typeof BRIEF_FAULTS)[number], Plan> = {
  // A claim lasts 15 s, and another worker takes up to 4 s more to step in.
  'worker frozen': { targets: WORKERS, forMs: [20_000, 23_000] },
  'worker killed': { targets: WORKERS, forMs: [0, 1_000] },
  'API killed': { targets: APIS, forMs: [0, 1_000] },
  'Redis flushed': { targets: ['Redis'], forMs: [0, 0] },
  'Redis restarted': { targets: ['Redis'], forMs: [200, 3_000] },
  'Postgres restarted': { targets: ['Postgres'], forMs: [0, 2_500] },
  'Postgres killed': { targets: ['Postgres'], forMs: [0, 2_500] },
  'model gives 429': { targets: ['model'], forMs: [1_500, 4_000] },
  'model gives 500': { targets: ['model'], forMs: [1_500, 4_000] },
  'model hangs': { targets: ['model'], forMs: [1_000, 3_000] },
  'receiver fails': { targets: FLAKY_RECEIVERS, forMs: [2_000, 4_500] },
  'receiver stalls': { targets: FLAKY_RECEIVERS, forMs: [2_000, 4_500] },
};

/** In every fourth round, Postgres stays away until all claims have lapsed. */
const LAPSE_MS = 18_000;

/**
 * Deals the brief kinds in rounds that hold one of each. The freeze, the longest, comes first. Only some rounds,
 * the first among them, have a long outage, since other faults meet little work while a provider is down.
 */
export function planFaults(count: number, { seed, gapMs, outageMs }: Pick<Options, 'seed' | 'gapMs' | 'outageMs'>) {
  const random = new Random('faults', seed);
  const long = (target: string): Plan => ({ targets: [target], forMs: [outageMs, Math.round((outageMs * 4) / 3)] });
  const plans = { ...BRIEF_PLANS, 'long search outage': long('search'), 'long model outage': long('model') };
  const [freeze, ...others] = BRIEF_FAULTS;
  const planned: PlannedFault[] = [];
  let frozen: string | undefined;
  for (let round = 0; planned.length < count; round++) {
    const kinds: FaultKind[] = [freeze, ...random.sample(others, others.length)];
    if (round % 3 === 0) kinds.unshift('long search outage');
    if (round % 4 === 0) kinds.push('long model outage');
    for (const kind of kinds) {
      const { targets, forMs } = plans[kind];
      const target = random.pick(targets.filter((one) => one !== frozen));
      if (kind === freeze) frozen = target;
      const extraMs = kind === 'Postgres restarted' && round % 4 === 1 ? LAPSE_MS : 0;
      planned.push({
        kind,
        target,
        // The first is a search outage, whose web run is quickest before other runs fill the queue.
        afterMs: planned.length === 0 ? 0 : random.between(0, 2 * gapMs),
        forMs: random.between(...forMs) + extraMs,
      });
    }
  }
  return planned.slice(0, count);
}
