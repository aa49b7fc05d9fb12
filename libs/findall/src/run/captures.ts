import type { Captures } from '#research';
import type { RunChange } from './run-change.js';

/** Counts again how many publishers have named each match, which is what coverage is estimated from. */
export async function recountCaptures({ tx, run }: RunChange): Promise<void> {
  const [captures] = await tx.$queryRaw<[Captures]>`
    WITH named AS (
      SELECT DISTINCT candidate_id, publisher FROM sightings s JOIN candidates c ON c.id = s.candidate_id
      WHERE s.run_id = ${run.id} AND publisher IS NOT NULL AND (c.status = 'matched' OR c.held)
    )
    SELECT (SELECT count(DISTINCT publisher) FROM named)::int AS publishers, count(*)::int AS matches,
           (count(*) FILTER (WHERE times = 1))::int AS once, (count(*) FILTER (WHERE times = 2))::int AS twice
    FROM (SELECT count(*) AS times FROM named GROUP BY candidate_id) counts`;
  run.captures = captures;
}
