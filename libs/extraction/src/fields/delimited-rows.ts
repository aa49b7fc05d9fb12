import type { Passage } from '#documents';

const DELIMITERS = ['\t', ';', ','];
const SAMPLED_LINES = 20;
const LEAST_LINES = 3;
const ROW_CHARS = 4_000;

/**
 * The rows of CSV or TSV text as passages under their header, or null for other text. Split as prose, they would run
 * together on one line, be cut in the middle, and lose their header after the first part.
 */
export function delimitedRows(text: string): Passage[] | null {
  const lines = [...text.matchAll(/[^\r\n]+/g)].filter(([line]) => line.trim());
  if (lines.length < LEAST_LINES || lines.some(([line]) => line.length > ROW_CHARS)) return null;
  const sample = lines.slice(0, SAMPLED_LINES).map(([line]) => line.replace(/"[^"]*"/g, ''));
  const isTable = DELIMITERS.some((delimiter) => {
    const [columns = 1, ...others] = sample.map((line) => line.split(delimiter).length);
    return columns > 1 && others.every((count) => count === columns);
  });
  if (!isTable) return null;
  const header = lines[0]?.[0] ?? '';
  return lines.map(({ 0: line, index }, row) => ({
    kind: 'row',
    start: index,
    end: index + line.length,
    text: line,
    headings: row === 0 ? [] : [header],
  }));
}
