import type { Queue } from '../../test/support/world.js';
import type { Closing } from '../closing.js';
import type { Dataset } from '../eval/data.js';
import { median } from '../figures.js';

export type Target = { atMost: number } | { atLeast: number };

/** What one round found for one row. */
export interface Reading {
  measure: string;
  unit: string;
  muster: number;
  against: number;
  /** For `muster` over `against`. */
  target: Target;
}

export interface Bench {
  queue: Queue;
  closing: Closing;
  /** For the loopback web. Unset: made-up companies. */
  dataset?: Dataset;
}

export interface Measure {
  /** The queue back end makes a difference. */
  onBothQueues: boolean;
  /** It reads /proc. */
  needsLinux?: boolean;
  /** It counts and does not time, so another round would say the same. */
  oneRound?: boolean;
  /** Sets up and warms up, and gives the function that makes one round. */
  prepare(bench: Bench): Promise<(round: number) => Promise<Reading[]>>;
}

export interface Row extends Reading {
  queue: Queue | null;
  ratio: number;
  /** Each round's. */
  ratios: number[];
  met: boolean;
}

/** The ratio is the median of the rounds' own, since the two sides of one round share the machine's mood. */
export function rowsOf(rounds: Reading[][], queue: Queue | null): Row[] {
  return rounds[0].map(({ measure, unit, target }, index) => {
    const readings = rounds.map((round) => round[index]);
    const ratios = readings.map(({ muster, against }) => muster / against);
    const ratio = median(ratios)!;
    const [muster, against] = (['muster', 'against'] as const).map((side) => median(readings.map((one) => one[side]))!);
    const met = 'atMost' in target ? ratio <= target.atMost : ratio >= target.atLeast;
    return { measure, queue, unit, muster, against, ratio, ratios, target, met };
  });
}
