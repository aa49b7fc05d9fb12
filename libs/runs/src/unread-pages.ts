import { describeUnread, type UnreadCause, type Warning } from '#contract';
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

/** The count keeps changing, so its warning is not stored with the others. */
export function warningsOf({ warnings, unread }: Pick<BaseRun, 'warnings' | 'unread'>): Warning[] {
  if (Object.keys(unread).length === 0) return warnings;
  return [...warnings, { type: 'pages_unread', message: describeUnread(unread) }];
}
