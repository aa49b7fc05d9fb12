/** Null where there is nothing to divide by, which the tables show as a dash. */
export type Figure = number | null;

export function ratio(part: number, whole: number): Figure {
  return whole === 0 ? null : part / whole;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(figures: Figure[]): Figure {
  const known = figures.filter((figure) => figure !== null);
  return ratio(sum(known), known.length);
}

export function median(values: number[]): Figure {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return sorted.length === 0 ? null : (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function shareOf<T>(items: T[], holds: (item: T) => boolean): Figure {
  return ratio(items.filter(holds).length, items.length);
}

/** Each kind with its items, in order of first appearance. */
export function byKind<T extends { kind: string }>(items: T[]): [string, T[]][] {
  return [...new Set(items.map(({ kind }) => kind))].map((kind) => [kind, items.filter((item) => item.kind === kind)]);
}
