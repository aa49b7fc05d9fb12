import type { Candidate } from '#contract';

/** The matches so far after each judged candidate, in the order found, starting from none. */
export function discoveryOf(candidates: Pick<Candidate, 'match_status'>[]): number[] {
  const curve = [0];
  let matches = 0;
  for (const { match_status } of candidates) {
    if (match_status === 'matched') curve.push(++matches);
    else if (match_status === 'unmatched') curve.push(matches);
  }
  return curve;
}

/** How the last quarter of those judged fared, which is the best sign of what an extension would bring. */
export function recentYield(curve: number[]): { judged: number; matched: number } {
  const total = curve.length - 1;
  const judged = Math.min(total, Math.max(10, Math.ceil(total / 4)));
  return { judged, matched: (curve[total] ?? 0) - (curve[total - judged] ?? 0) };
}
