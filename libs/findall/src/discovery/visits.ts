import { pageKey } from '#identity';
import { digest } from '#platform';
import type { SearchResult } from '#web';
import type { Fits } from '../run/odds.js';
import type { RunChange } from '../run/run-change.js';

export interface ReadInput {
  visitId: string;
  part: number;
  /** Parts in a row before this one that named no one. */
  barren: number;
  /** The search result that led here, whose text is read if the page cannot be. */
  result?: SearchResult;
}

function urlKey(url: string): string {
  return digest(pageKey(url));
}

/** Owes a reading of each page that the run has not met before. `fits` is what its entries are expected to fit. */
export async function oweVisits(
  change: RunChange,
  pages: ({ url: string } | SearchResult)[],
  from: { searchId: bigint; depth: number },
  fits: Fits | null = null,
): Promise<void> {
  const visits = await change.tx.visit.createManyAndReturn({
    data: pages.map(({ url }) => ({ runId: change.run.id, url, urlKey: urlKey(url), ...from })),
    skipDuplicates: true,
    select: { id: true, url: true },
  });
  const results = pages.filter((page) => 'provider' in page);
  await change.owe(
    visits.map(({ id, url }) => ({
      kind: 'read',
      fits,
      input: {
        visitId: String(id),
        part: 0,
        barren: 0,
        result: results.find((result) => result.url === url),
      } satisfies ReadInput,
    })),
  );
}
