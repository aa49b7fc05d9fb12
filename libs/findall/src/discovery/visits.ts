import { digest } from '#platform';
import { pageKey } from '#research';
import type { Fits } from '../run/odds.js';
import type { RunChange } from '../run/run-change.js';

export interface ReadInput {
  visitId: string;
  part: number;
  /** Parts in a row before this one that named no one. */
  barren: number;
}

function urlKey(url: string): string {
  return digest(pageKey(url));
}

/** Owes a reading of each page that the run has not met before. `fits` is what its entries are expected to fit. */
export async function oweVisits(
  change: RunChange,
  urls: string[],
  from: { searchId: bigint; depth: number },
  fits: Fits | null = null,
): Promise<void> {
  const visits = await change.tx.visit.createManyAndReturn({
    data: urls.map((url) => ({ runId: change.run.id, url, urlKey: urlKey(url), ...from })),
    skipDuplicates: true,
    select: { id: true },
  });
  await change.owe(
    visits.map(({ id }) => ({
      kind: 'read',
      fits,
      input: { visitId: String(id), part: 0, barren: 0 } satisfies ReadInput,
    })),
  );
}
