import { InvalidInputError } from './errors.js';
import type { FindAllRun } from './findall.js';

export interface PageRequest {
  cursor?: string;
  limit: number;
}

export type Paged<Items> = Items & { next_cursor: string | null };

export type ListedRun = FindAllRun & { objective: string };
export type RunPage = Paged<{ runs: ListedRun[] }>;

export function unknownCursor(): InvalidInputError {
  return InvalidInputError.at(['query', 'cursor'], 'is not a next_cursor of this list');
}

/** `found` is read with a limit one higher, so that its last row tells whether another page follows. */
export function pageOf<Row>(found: Row[], limit: number, cursorAfter: (row: Row) => string): Paged<{ rows: Row[] }> {
  const last = found.length > limit ? found[limit - 1] : undefined;
  return { rows: found.slice(0, limit), next_cursor: last === undefined ? null : cursorAfter(last) };
}
