import { type RunChange, usesWeb } from '../run/run.js';
import { estimateCoverage, type Named, type Stratum } from './estimate-coverage.js';

type Row = Named & { fits: number | null; fate: keyof Stratum };

const NONE: Named = { count: 0, once: 0, twice: 0 };

/** Estimates again how many matches exist, from how many publishers have named each candidate and waiting prospect. */
export async function updateCoverage({ tx, run }: RunChange): Promise<void> {
  if (!usesWeb(run)) return;
  const rows = await tx.$queryRaw<Row[]>`
    WITH entities AS (
      SELECT fits, (SELECT count(DISTINCT publisher) FROM mentions WHERE candidate_id = c.id) AS publishers,
             CASE WHEN status = 'matched' OR held THEN 'matched' WHEN status = 'unmatched' THEN 'unmatched'
                  ELSE 'unjudged' END AS fate
      FROM candidates c WHERE run_id = ${run.id} AND status <> 'discarded'
      UNION ALL
      SELECT fits, count(DISTINCT publisher), 'unjudged' FROM prospects p JOIN mentions m ON prospect_id = p.id
      WHERE p.run_id = ${run.id} AND m.run_id = ${run.id} AND fits IS NOT NULL GROUP BY p.id
    )
    SELECT fits, fate, count(*)::int, (count(*) FILTER (WHERE publishers = 1))::int AS once,
           (count(*) FILTER (WHERE publishers = 2))::int AS twice
    FROM entities GROUP BY fits, fate`;
  const [{ publishers }] = await tx.$queryRaw<[{ publishers: number }]>`
    SELECT count(DISTINCT publisher)::int AS publishers FROM mentions s JOIN candidates c ON c.id = s.candidate_id
    WHERE s.run_id = ${run.id} AND (c.status = 'matched' OR c.held)`;

  const strata = [...new Set(rows.map(({ fits }) => fits))].map((fits): Stratum => {
    const those = (fate: Row['fate']) => rows.find((row) => row.fits === fits && row.fate === fate) ?? NONE;
    return { matched: those('matched'), unmatched: those('unmatched').count, unjudged: those('unjudged') };
  });
  run.coverage = estimateCoverage(strata, publishers);
}
