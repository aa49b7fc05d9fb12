/** One page of one query's results, and what came of it. A candidate counts for the search that found it first. */
export interface SearchYield {
  round: number;
  query: string;
  page: number;
  more: boolean;
  failure: string | null;
  candidates: number;
  matches: number;
}

export type NextSearches =
  | { kind: 'deepen'; searches: Pick<SearchYield, 'round' | 'query' | 'page'>[] }
  | { kind: 'plan'; round: number }
  | { kind: 'dry' }
  | { kind: 'capped' };

export const MAX_ROUNDS = 30;

/**
 * What to search for once everything found so far has been judged. `searches` is in the order they were made, and
 * `barren` is how many result pages, or rounds, in a row may bring no match.
 */
export function nextSearches(searches: SearchYield[], barren: number): NextSearches {
  const deeper = groupsOf(searches, ({ query }) => query).flatMap((pages) => {
    const last = pages.at(-1);
    if (
      !last?.more ||
      last.candidates === 0 ||
      hasDried(
        pages.map((page) => [page]),
        barren,
      )
    )
      return [];
    return { round: last.round, query: last.query, page: last.page + 1 };
  });
  if (deeper.length > 0) return { kind: 'deepen', searches: deeper };

  const rounds = groupsOf(searches, ({ round }) => round);
  if (hasDried(rounds, barren)) return { kind: 'dry' };
  return rounds.length < MAX_ROUNDS ? { kind: 'plan', round: rounds.length } : { kind: 'capped' };
}

/** Why every query of the latest round failed, if they all did. */
export function failedRound(searches: SearchYield[]): string | null {
  const latest = groupsOf(searches, ({ round }) => round).at(-1) ?? [];
  return latest.every(({ failure }) => failure !== null) ? (latest[0]?.failure ?? null) : null;
}

function hasDried(tries: SearchYield[][], barren: number): boolean {
  return (
    tries.length >= barren &&
    tries
      .slice(-barren)
      .flat()
      .every(({ matches }) => matches === 0)
  );
}

function groupsOf(searches: SearchYield[], keyOf: (search: SearchYield) => unknown): SearchYield[][] {
  return [...new Set(searches.map(keyOf))].map((key) => searches.filter((search) => keyOf(search) === key));
}
