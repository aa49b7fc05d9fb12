/**
 * The conditions that the pages naming an entity suggest it meets, one bit each. Entities with the same bits are about
 * as likely to match, and a run learns how likely each kind is. A step's lane is its `Fits`.
 */
export type Fits = number;

/** For each value of `Fits`, how many candidates had it and how many of those matched. */
export type Odds = Record<Fits, { tried: number; matched: number } | undefined>;

/** A kind of prospect that matches less often than one time in so many is a long shot. */
const TRIES_A_MATCH = 8;

export function fitsOf(conditionNumbers: number[], conditions: number): Fits {
  return conditionNumbers.reduce(
    (fits, number) => (number >= 1 && number <= conditions ? fits | (1 << (number - 1)) : fits),
    0,
  );
}

/** The conditions that most of a list's entries fit. */
export function sharedFits(entries: Fits[], conditions: number): Fits {
  const numbers = Array.from({ length: conditions }, (_, index) => index + 1);
  const isShared = (number: number) => entries.filter((fits) => fits & (1 << (number - 1))).length > entries.length / 2;
  return fitsOf(numbers.filter(isShared), conditions);
}

export function counted(odds: Odds, fits: Fits | null, what: 'tried' | 'matched'): Odds {
  if (fits === null) return odds;
  const counts = odds[fits] ?? { tried: 0, matched: 0 };
  return { ...odds, [fits]: { ...counts, [what]: counts[what] + 1 } };
}

export interface TrackRecord {
  odds: Odds;
  conditions: unknown[];
}

/** How many more prospects of this kind are worth judging. Each kind gets a trial, and each match earns it more. */
export function allowance(run: TrackRecord, fits: Fits): number {
  const { tried = 0, matched = 0 } = run.odds[fits] ?? {};
  return Math.floor((matched + headStart(run, fits)) * TRIES_A_MATCH) - tried;
}

export function chance(run: TrackRecord, fits: Fits): number {
  const { tried = 0, matched = 0 } = run.odds[fits] ?? {};
  return (matched + headStart(run, fits)) / (tried + TRIES_A_MATCH);
}

/** Each has a condition that the other lacks, so a name that is of both kinds is a better bet than either. */
export function areComplementary(a: Fits, b: Fits): boolean {
  return (a & ~b) !== 0 && (b & ~a) !== 0;
}

/** The matches that a kind is credited with before any is judged: from 1 if it fits nothing to 5 if it fits all. */
function headStart({ conditions }: TrackRecord, fits: Fits): number {
  const share = fits.toString(2).replaceAll('0', '').length / conditions.length;
  return 1 + 4 * share ** 2;
}
