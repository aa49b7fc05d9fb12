import type { UnreadCause } from '#contract';
import { pageKey } from '#identity';
import { digest } from '#platform';
import type { RunChange } from './run-change.js';
import type { BaseRun } from './run.js';

export type UnreadPage = [url: string, cause: UnreadCause];

/** Counts each page once for its run, however many steps met it. */
export async function countUnread<Run extends BaseRun>(
  { tx, run }: RunChange<Run>,
  pages: UnreadPage[],
): Promise<void> {
  const added = await tx.unreadPage.createManyAndReturn({
    data: pages.map(([url, cause]) => ({ runId: run.id, urlKey: digest(pageKey(url)), cause })),
    skipDuplicates: true,
    select: { cause: true },
  });
  for (const { cause } of added as { cause: UnreadCause }[])
    run.unread = { ...run.unread, [cause]: (run.unread[cause] ?? 0) + 1 };
}
