import type { QueryGroup } from '#judges';
import type { Database } from '#platform';
import { searchText } from './chunks.js';

export interface RankedLead {
  sourceId: string;
  part: number | null;
}

/**
 * Orders the collections' records, and the parts of their prose, by how well they fit a plan.
 *
 * A query scores the share of its words that one chunk holds, rare words weighing more. A condition scores its best
 * query, plus a little for each further chunk with a hit. A lead scores the sum over conditions. Records with the same
 * name are scored together, since each may hold half of the facts.
 */
export function rankLeads(
  db: Database,
  collectionIds: number[],
  plan: QueryGroup[],
  limit: number,
): Promise<RankedLead[]> {
  const queries = plan.flatMap(({ queries, required }, condition) =>
    queries.map((text, query) => ({ condition, query, required, text: searchText(text) })),
  );
  return db.$queryRaw<RankedLead[]>`
    WITH terms AS (
      SELECT condition, query, required, term
      FROM json_to_recordset(${JSON.stringify(queries)}::json) AS q (condition int, query int, required boolean, text text),
           unnest(tsvector_to_array(to_tsvector('english', text))) AS term
    ), hits AS MATERIALIZED (
      SELECT term, c.document_id, c.position, c.part
      FROM (SELECT DISTINCT term FROM terms) t
      JOIN chunks c ON c.collection_id = ANY(${collectionIds}) AND c.search @@ array_to_tsvector(ARRAY[term])::text::tsquery
    ), weights AS (
      SELECT term, ln(1 + (SELECT count(*) FROM chunks WHERE collection_id = ANY(${collectionIds}))::float / count(*)) AS weight
      FROM hits GROUP BY term
    ), shares AS (
      SELECT terms.*, weight / sum(weight) OVER (PARTITION BY condition, query) AS share FROM terms JOIN weights USING (term)
    ), chunk_scores AS (
      SELECT document_id, part, condition, required, sum(share) AS score
      FROM hits JOIN shares USING (term)
      GROUP BY document_id, position, part, condition, required, query
    ), units AS (
      -- Every lead is listed, with or without a hit. It is one pass with no join back, so no estimate can make it slow.
      SELECT DISTINCT document_id, part, NULL::int AS condition, false AS required, 0::float AS score
      FROM chunks WHERE collection_id = ANY(${collectionIds})
      UNION ALL
      SELECT document_id, part, condition, required, max(score) + 0.03 * ln(count(*))
      FROM chunk_scores GROUP BY document_id, part, condition, required
    ), leads AS (
      SELECT u.*, d.source_id, CASE WHEN part IS NULL THEN d.name_key ELSE d.id || '/' || part END AS entity
      FROM units u JOIN documents d ON d.id = u.document_id
    ), scored AS (
      SELECT document_id, source_id, part, condition,
             coalesce(sum(score) FILTER (WHERE best) OVER (PARTITION BY entity), 0) AS score,
             count(*) FILTER (WHERE best AND required) OVER (PARTITION BY entity) AS required_hits
      FROM (SELECT *, row_number() OVER (PARTITION BY entity, condition ORDER BY score DESC) = 1 AS best FROM leads) l
    )
    SELECT source_id AS "sourceId", part
    FROM scored
    -- Prose is never ruled out: what it lacks about an entity, another document may say.
    WHERE condition IS NULL AND (part IS NOT NULL OR required_hits = (SELECT count(DISTINCT condition) FROM terms WHERE required))
    ORDER BY score DESC, document_id, part
    LIMIT ${limit}`;
}
