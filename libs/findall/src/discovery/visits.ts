import { digest } from '#platform';
import { pageKey } from '#research';
import type { RunChange } from '../run/run-change.js';

export interface ReadInput {
  visitId: string;
  part: number;
  /** Parts in a row before this one that named no one. */
  barren: number;
}

export function urlKey(url: string): string {
  return digest(pageKey(url));
}

/** Owes a reading of each page that the run has not met before. Without a `list`, each page starts one. */
export async function oweVisits(
  change: RunChange,
  urls: string[],
  from: { searchId: bigint; list?: string; depth: number },
): Promise<void> {
  const visits = await change.tx.visit.createManyAndReturn({
    data: urls.map((url) => ({ runId: change.run.id, url, urlKey: urlKey(url), list: urlKey(url), ...from })),
    skipDuplicates: true,
    select: { id: true },
  });
  await change.owe(
    visits.map(({ id }) => ({ kind: 'read', input: { visitId: String(id), part: 0, barren: 0 } satisfies ReadInput })),
  );
}
