import type { Effort } from '#research';

/** A long introduction may come before a list, but a page that names no one for this many parts is not one. */
const BARREN_PARTS = 3;

/** Where a run has got to on a page, and how many entities the part just read named. */
interface Reading {
  part: number;
  /** Parts in a row before this one that named no one. */
  barren: number;
  depth: number;
  named: number;
}

/** How many parts in a row have now named no one, or null if that is too many to read on. */
export function barrenParts({ barren, named }: Reading): number | null {
  const count = named > 0 ? 0 : barren + 1;
  return count < BARREN_PARTS ? count : null;
}

/** The "next" of an article or a profile is just another article or profile. */
export function followsNextPage({ part, barren, depth, named }: Reading, { listPages }: Effort): boolean {
  const isList = named > 1 || (part > 0 && barren === 0);
  return isList && depth + 1 < listPages;
}
