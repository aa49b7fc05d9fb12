import type { Figure } from './figures.js';

export type Cell = string | number;

/** Columns that hold only figures are set to the right. */
export function table(title: string, head: string[], rows: Cell[][]): string {
  const lines = [head, ...rows].map((row) => head.map((_, column) => `${row[column] ?? ''}`));
  const columns = head.map((_, column) => ({
    width: Math.max(...lines.map((line) => line[column].length)),
    isFigures: lines.slice(1).every((line) => /^[\d.%-]*$/.test(line[column])),
  }));
  const laidOut = lines.map((line) =>
    columns
      .map(({ width, isFigures }, column) => (isFigures ? line[column].padStart(width) : line[column].padEnd(width)))
      .join('  ')
      .trimEnd(),
  );
  return [title, ...laidOut].join('\n');
}

export function decimal(figure: Figure, places: number): string {
  return figure === null ? '-' : figure.toFixed(places);
}

export function percent(figure: Figure): string {
  return figure === null ? '-' : `${(100 * figure).toFixed(1)}%`;
}
