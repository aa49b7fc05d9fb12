import { pageKey } from '#identity';
import { digest } from '#platform';
import { hasStep, type NewStep } from '#runs';
import type { SearchResult } from '#web';
import type { RunChange } from '../run/run.js';
import type { Fits } from '../scheduling/odds.js';

/** Has each page read that the run has not met before. `fits` is what its entries are expected to fit. */
export async function addVisits(
  change: RunChange,
  pages: ({ url: string } | SearchResult)[],
  from: { searchId: bigint; depth: number },
  fits: Fits | null = null,
): Promise<void> {
  const visits = await change.tx.visit.createManyAndReturn({
    data: pages.map((page) => ({
      runId: change.run.id,
      url: page.url,
      urlKey: digest(pageKey(page.url)),
      result: 'provider' in page ? page : undefined,
      ...from,
    })),
    skipDuplicates: true,
    select: { id: true },
  });
  await change.enqueue(visits.map((visit) => readStep(visit, fits)));
}

export function readStep({ id }: { id: bigint }, fits: Fits | null): NewStep {
  return { kind: 'read', lane: fits, input: { visitId: String(id) } };
}

export function searchStep({ id }: { id: bigint }): NewStep {
  return { kind: 'search', input: { searchId: String(id) } };
}

/** Tries again the searches that failed and the pages that may now be read, and says how many there are. */
export async function retryWeb(change: RunChange): Promise<number> {
  const { tx, run } = change;
  const select = { id: true } as const;
  const searches = await tx.search.updateManyAndReturn({
    where: { runId: run.id, failure: { not: null } },
    data: { failure: null },
    select,
  });
  // If no page at all could be read, the fault may have been this machine's, such as the lack of a browser.
  const hasRead = (await tx.visit.count({ where: { runId: run.id, failure: null }, take: 1 })) > 0;
  const visits = await tx.visit.updateManyAndReturn({
    where: { runId: run.id, retryable: hasRead ? true : undefined },
    data: { failure: null, retryable: false },
    select,
  });
  const steps = [...searches.map(searchStep), ...visits.map((visit) => readStep(visit, null))];
  if (steps.length === 0) return 0;
  if (searches.length > 0) change.withdrawWarning('search_failed');
  // Only an explore step can release the long shots among what they bring.
  const isExploring = await hasStep(tx, run.id, 'explore');
  await change.enqueue(isExploring ? steps : [...steps, { kind: 'explore' }]);
  return steps.length;
}
