import type { Coverage } from '#contract';

/** How often a run's matches were named, counting each publisher once. */
export interface Captures {
  publishers: number;
  matches: number;
  /** Matches that exactly one publisher named, and exactly two. */
  once: number;
  twice: number;
}

const LEAST_MATCHES = 10;
const LEAST_RECAPTURES = 3;
const Z_95 = 1.96;

/**
 * Chao's estimator for incidence data, bias-corrected, with its log-normal range: many matches named only once mean
 * many not named at all. Null when too few were named twice for that to mean anything.
 */
export function estimateCoverage({ publishers, matches, once, twice }: Captures): Coverage | null {
  if (publishers < 3 || matches < LEAST_MATCHES || matches - once < LEAST_RECAPTURES) return null;
  const k = (publishers - 1) / publishers;
  const unseen = (k * once * (once - 1)) / (2 * (twice + 1));
  const variance =
    unseen +
    (k ** 2 * once * (2 * once - 1) ** 2) / (4 * (twice + 1) ** 2) +
    (k ** 2 * once ** 2 * twice * (once - 1) ** 2) / (4 * (twice + 1) ** 4);
  const spread = unseen > 0 ? Math.exp(Z_95 * Math.sqrt(Math.log(1 + variance / unseen ** 2))) : 1;
  return {
    estimated_matches: Math.round(matches + unseen),
    low: Math.floor(matches + unseen / spread),
    high: Math.ceil(matches + unseen * spread),
    sources: publishers,
  };
}
