import { Random } from '../../test/stand-ins/loopback-web/random.js';
import { FAULT_KINDS, type FaultKind } from './record.js';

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

const PLANS: Record<FaultKind, { targets: string[]; forMs: [number, number] }> = {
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
const LONG_OUTAGE_MS = 18_000;

/** Deals the kinds in rounds, so that every twelve faults hold one of each. A round opens with its freeze, the longest. */
export function planFaults(seed: number, count: number, meanGapMs: number): PlannedFault[] {
  const random = new Random('faults', seed);
  const [freeze, ...others] = FAULT_KINDS;
  const planned: PlannedFault[] = [];
  let frozen: string | undefined;
  for (let round = 0; planned.length < count; round++) {
    for (const kind of [freeze, ...random.sample(others, others.length)]) {
      const { targets, forMs } = PLANS[kind];
      const target = random.pick(targets.filter((one) => one !== frozen));
      if (kind === freeze) frozen = target;
      const extraMs = kind === 'Postgres restarted' && round % 4 === 1 ? LONG_OUTAGE_MS : 0;
      planned.push({
        kind,
        target,
        afterMs: random.between(0, 2 * meanGapMs),
        forMs: random.between(...forMs) + extraMs,
      });
    }
  }
  return planned.slice(0, count);
}
