import type { Coverage } from '#contract';

/** A number of entities, and how many of them exactly one publisher named, and exactly two. */
export interface Named {
  count: number;
  once: number;
  twice: number;
}

/** Entities that seemed equally likely to match. */
export interface Stratum {
  matched: Named;
  unmatched: number;
  unjudged: Named;
}

/** A count that is not known exactly. */
interface Guess {
  mean: number;
  deviation: number;
}

const LEAST_PUBLISHERS = 3;
const LEAST_MATCHES = 10;
const LEAST_RECAPTURES = 3;
const Z_95 = 1.96;

/**
 * The matches found, plus those among the names still to be judged, plus those that no page has named yet. The second
 * part cannot be left out: a run judges the most widely named first, so its matches alone would suggest that few remain.
 * Null when too few matches were named twice for the third part to mean anything.
 */
export function estimateCoverage(strata: Stratum[], publishers: number): Coverage | null {
  const total = (of: (stratum: Stratum) => number) => strata.reduce((sum, stratum) => sum + of(stratum), 0);
  const found = total(({ matched }) => matched.count);
  const recaptured = found - total(({ matched }) => matched.once);
  if (publishers < LEAST_PUBLISHERS || found < LEAST_MATCHES || recaptured < LEAST_RECAPTURES) return null;

  // Each stratum is credited with one try at the run's own rate, so one with no match yet is not written off.
  const overall = found / total(({ matched, unmatched }) => matched.count + unmatched);
  const tries = ({ matched, unmatched }: Stratum) => matched.count + unmatched + 1;
  const rate = (stratum: Stratum) => (stratum.matched.count + overall) / tries(stratum);
  const named = (times: keyof Named) => total((one) => one.matched[times] + rate(one) * one.unjudged[times]);
  const variance = total((one) => betaBinomialVariance(one.unjudged.count, rate(one), tries(one)));

  const unseen = chao2(named('once'), named('twice'), publishers);
  // Deviations are added, not variances, because a rate that is too high inflates both parts.
  const rest = { mean: named('count') - found + unseen.mean, deviation: Math.sqrt(variance) + unseen.deviation };
  return {
    estimated_matches: Math.round(found + rest.mean),
    low: Math.floor(found + gammaQuantile(rest, -Z_95)),
    high: Math.ceil(found + gammaQuantile(rest, Z_95)),
    sources: publishers,
  };
}

function betaBinomialVariance(draws: number, rate: number, tries: number): number {
  return (draws * rate * (1 - rate) * (tries + draws)) / (tries + 1);
}

/** Chao's estimator for incidence data, bias-corrected: many named only once mean many not named at all. */
function chao2(once: number, twice: number, publishers: number): Guess {
  const k = (publishers - 1) / publishers;
  const mean = Math.max(0, (k * once * (once - 1)) / (2 * (twice + 1)));
  const variance =
    mean +
    (k ** 2 * once * (2 * once - 1) ** 2) / (4 * (twice + 1) ** 2) +
    (k ** 2 * once ** 2 * twice * (once - 1) ** 2) / (4 * (twice + 1) ** 4);
  return { mean, deviation: Math.sqrt(variance) };
}

/** Wilson and Hilferty's approximation. A guess is never taken as surer than "none or one more". */
function gammaQuantile(guess: Guess, z: number): number {
  const mean = Math.max(guess.mean, 0.5);
  const spread = Math.min(Math.max(guess.deviation, 0.5) / mean, 2) / 3;
  return mean * Math.max(0, 1 - spread ** 2 + z * spread) ** 3;
}
